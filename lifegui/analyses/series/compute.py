"""Running every method on every test."""

import math
from typing import Any

import numpy as np

from lifegui.analyses.checks.record import peak_stress
from lifegui.analyses.checks.usage import Usage
from lifegui.analyses.contract.kind import Inputs, Outcome
from lifegui.analyses.contract.result import Result
from lifegui.analyses.idd import IDD
from lifegui.analyses.idd.problem import pose
from lifegui.analyses.idd.settings import IddSettings
from lifegui.analyses.rainflow import RAINFLOW
from lifegui.analyses.rainflow.settings import RainflowSettings
from lifegui.analyses.series.calibration import FACTOR_RANGE, Calibration, calibrate
from lifegui.analyses.series.settings import SeriesLoad, SeriesSettings
from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.idd.integral import integrate
from lifegui.mechanics.progress import Monitor
from lifegui.notices import notice
from lifegui.signals.oscillogram import Oscillogram

_SYMBOLS = {"f_c": "f_c", "f_tau": "f_τ"}


def _tests(inputs: Inputs[SeriesSettings]) -> tuple[list[Oscillogram], Floats]:
    load = inputs.load
    if not isinstance(load, SeriesLoad) or not (load.tests or load.records):
        raise InputError(
            "there are no tests. Paste them into the table, or give tests under [history]."
        )
    if any(test.analysis not in inputs.sources for test in load.records):
        raise InputError(
            "a test is linked to an analysis that was deleted. Link another, or remove it."
        )
    records = [test.oscillogram() for test in load.tests]
    records += [inputs.sources[test.analysis].stress_record() for test in load.records]
    return records, np.array(
        [*(t.cycles for t in load.tests), *(t.repetitions for t in load.records)]
    )


def _score(predicted: Floats, measured: Floats) -> dict[str, Any]:
    misses = np.log(np.clip(predicted / measured, 1e-9, 1e9))
    return {
        "within_2": int((np.abs(misses) <= math.log(2)).sum()),
        "within_3": int((np.abs(misses) <= math.log(3)).sum()),
        "bias": math.exp(misses.mean()),
        "error_factor": math.exp(math.sqrt(np.mean(misses**2))),
    }


def _fit_warnings(fit: Calibration) -> list[str]:
    if not fit.factors:
        return ["The tests are all proportional, so their lives depend on neither f_c nor f_τ."]
    found = []
    if fit.undetermined:
        loose = " and ".join(map(_SYMBOLS.__getitem__, fit.undetermined))
        found.append(
            f"These tests cannot tell f_c from f_τ: {loose} could change over threefold and fit as "
            "well. "
            "Add out-of-phase tests with other amplitude ratios, or biaxial ones."
        )
    if any(
        math.isclose(factor, end, rel_tol=1e-6)
        for factor in fit.factors.values()
        for end in FACTOR_RANGE
    ):
        found.append(
            "A fitted factor lies at the end of its range, 0.5 to 12. Check the S-N lines first."
        )
    return found


def compute(inputs: Inputs[SeriesSettings], monitor: Monitor) -> Outcome:
    records, measured = _tests(inputs)
    material, counting = inputs.material, 0.3 if inputs.settings.fit else 1.0
    problems = [pose(Inputs(IDD, "", IddSettings(), material, record)) for record in records]
    rows = []
    for index, (record, problem) in enumerate(zip(records, problems, strict=True)):
        if problem.record.is_flat:
            raise InputError(f"test {index + 1} has no amplitude. Give one, or remove the test.")
        share = Monitor(monitor.report).part(
            counting * index / len(records), counting * (index + 1) / len(records)
        )
        counted = (
            Inputs(RAINFLOW, "", RainflowSettings(equivalent=e), material, record)
            for e in ("signed_mises", "findley")
        )
        rows.append(
            [
                integrate(problem.path, problem.law, share).life,
                *(each.run(share).life for each in counted),
            ]
        )
    lives = dict(zip(("idd", "signed_mises", "findley"), np.array(rows).T, strict=True))
    values: dict[str, Any] = {
        "tests": len(records),
        "f_c": problems[0].law.f_c,
        "f_tau": problems[0].law.f_tau,
        "fitted": None,
    }
    warnings = []
    if inputs.settings.fit:
        if len(records) < 3:
            raise InputError("fitting two factors needs at least three tests. Add more.")
        fit = calibrate(problems, measured, monitor.part(counting, 1))
        lives |= {"idd_fitted": fit.lives, "idd_left_out": fit.left_out}
        values["fitted"], warnings = fit.factors, _fit_warnings(fit)
    values["methods"] = {method: _score(predicted, measured) for method, predicted in lives.items()}
    peak = max(peak_stress(record.components, material) for record in records)
    return Outcome(
        values,
        [notice("fit", text) for text in warnings],
        Usage([], peak),
        {"measured": measured, **lives},
    )


def series(_: Inputs[SeriesSettings], result: Result) -> dict[str, Floats]:
    return dict(result.curves)
