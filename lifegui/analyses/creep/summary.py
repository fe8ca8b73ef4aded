"""A creep result in words."""

import math
from dataclasses import replace

from lifegui.analyses.contract import wording
from lifegui.analyses.contract.result import Result
from lifegui.analyses.creep.settings import RULE_NAMES
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem

Rows = list[list[str]]


def headline(result: Result, _: UnitSystem) -> str:
    if math.isinf(result.rupture_time):
        return "No rupture within the programme" if result.after == "stop" else "Never ruptures"
    if result.rupture_time == 0:
        return "Ruptures at once"
    return f"Rupture at {UnitSystem(time=result.time_unit).text(result.rupture_time, 'h')}"


def facts(result: Result, shown: UnitSystem) -> list[tuple[str, str]]:
    shown = replace(shown, time=result.time_unit)
    rows = [("By", RULE_NAMES[result.rule])]
    rows += [
        (RULE_NAMES[rule], shown.text(result.rules[rule]["rupture_time"], "h"))
        for rule in ("nes", "robinson")
        if rule in result.rules and rule != result.rule
    ]
    if result.survival:
        rows.append(
            (wording.survival_label(result), shown.text(result.rupture_time_at_survival, "h"))
        )
    if result.betas:
        rows.append(("β", ", ".join(number(beta, 3) for beta in result.betas)))
    if result.betas and len(result.betas) > 1:
        rows.append(("Weights", ", ".join(number(round(weight, 3)) for weight in result.weights)))
    end = shown.text(result.programme_time, "h")
    if result.remaining_life is not None:
        rows.append((f"Life left after {end}", shown.text(result.remaining_life, "h")))
    rows.append((f"Safety factor on stress at {end}", number(result.safety_factor)))
    if result.wanted_time:
        label = f"Highest stress for another {shown.text(result.wanted_time, 'h')}"
        rows.append((label, shown.text(result.further_stress, "MPa")))
    return rows


def rule_table(result: Result, shown: UnitSystem) -> Rows:
    shown = replace(shown, time=result.time_unit)
    rows = [["Rule", "Rupture", "Life left", "Safety factor", "Further stress"]]
    rows += [
        [
            RULE_NAMES[rule],
            shown.text(answer["rupture_time"], "h"),
            shown.text(answer["remaining_life"], "h"),
            number(answer["safety_factor"]),
            shown.text(answer["further_stress"], "MPa"),
        ]
        for rule, answer in result.rules.items()
    ]
    return rows if result.wanted_time else [row[:-1] for row in rows]


def residual_table(result: Result, shown: UnitSystem) -> Rows:
    shown = replace(shown, time=result.time_unit)
    rows = [["Test", "Measured", "NES", "NES miss", "Robinson", "Robinson miss"]]
    for test in result.tests:
        row = [test["name"], shown.text(test["measured"], "h")]
        for rule in ("nes", "robinson"):
            row += [
                shown.text(test[rule], "h"),
                f"{test[rule] / test['measured'] - 1:+.1%}".replace("-", "−"),
            ]
        rows.append(row)
    return rows
