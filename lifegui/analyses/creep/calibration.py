"""The user's variable-load tests: fitting the rule to them, and each rule's miss."""

from typing import Any

from lifegui.analyses.creep.problem import step_programme
from lifegui.analyses.creep.settings import CreepSettings
from lifegui.errors import InputError
from lifegui.materials.creep_data import CreepData
from lifegui.mechanics.creep.nes import Nes, Rule
from lifegui.mechanics.creep.programme import Programme
from lifegui.mechanics.creep.robinson import Robinson
from lifegui.mechanics.creep.rupture import Rupture
from lifegui.mechanics.creep.sequence import BETA_RANGE, fit_beta, fit_weights
from lifegui.mechanics.progress import Monitor
from lifegui.notices import Notice, notice


def _programmes(settings: CreepSettings) -> list[Programme]:
    tests = [step_programme(test, settings, "hold") for test in settings.tests]
    for number, test in enumerate(tests, start=1):
        if test.temperature is not None:
            raise InputError(
                f"test {number} has temperatures, but the tests must be at the analysis's own. "
                "Remove them."
            )
    return tests


def fitted(settings: CreepSettings, rule: Rule, monitor: Monitor) -> tuple[Rule, list[Notice]]:
    if settings.fit == "none":
        return rule, []
    tests, warnings = _programmes(settings), []
    rule, leverage = (fit_beta if settings.fit == "beta" else fit_weights)(tests, rule, monitor)
    if leverage < 1e-3:
        raise InputError(
            "the tests' lives do not depend on the rule, so it cannot be fitted. "
            "Add tests whose stress changes."
        )
    if len(tests) <= max(len(rule.betas) - 1, 1):
        count = "One test" if len(tests) == 1 else f"{len(tests)} tests"
        warnings.append(
            f"{count} cannot confirm the fit: there is a free parameter for each, so a match "
            "proves nothing. Add tests with other load sequences."
        )
    if settings.fit == "beta" and not 1.05 * BETA_RANGE[0] < rule.betas[0] < BETA_RANGE[1] / 1.05:
        warnings.append("The fitted β lies at the end of its range: no β explains these tests.")
    return rule, [notice("fit", text) for text in warnings]


def residuals(settings: CreepSettings, rule: Rule, data: CreepData) -> list[dict[str, Any]]:
    """A row per test, with its lives in hours. A two-step test also has s, r₁ and r₂."""
    rows = []
    for number, (test, load) in enumerate(
        zip(settings.tests, _programmes(settings), strict=True), 1
    ):
        rows.append(
            {
                "name": test.name or f"Test {number}",
                "measured": load.duration,
                "nes": Rupture(Nes(load, rule)).time,
                "robinson": Robinson(load, data.rate).rupture_time(),
                **two_step_shares(load, rule, load.duration),
            }
        )
    return rows


def two_step_shares(load: Programme, rule: Rule, rupture: float) -> dict[str, float]:
    stress, switch = load.stress, float(load.time[1])
    if len(stress) != 4 or stress.min() <= 0 or stress[0] != stress[1] or stress[2] != stress[3]:
        return {}
    first, second = (float(rule.tension.rate(stress[i])) for i in (0, 2))
    return {
        "s": float(stress[0] / stress[2]),
        "r_1": switch * first,
        "r_2": (rupture - switch) * second,
    }
