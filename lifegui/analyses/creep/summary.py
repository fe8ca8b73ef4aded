"""A creep result in words."""

import math
from dataclasses import replace
from functools import partial

from lifegui.analyses.contract import wording
from lifegui.analyses.contract.result import Result
from lifegui.analyses.creep.settings import RULE_NAMES
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem

Rows = list[list[str]]


def headline(result: Result, _: UnitSystem) -> str:
    time = wording.design_figure(result, "rupture_time")
    answer = f"Rupture at {UnitSystem(time=result.time_unit).text(time, 'h')}"
    if math.isinf(time):
        answer = "No rupture within the programme" if result.after == "stop" else "Never ruptures"
    elif time == 0:
        answer = "Ruptures at once"
    return answer + ("," if result.survival else "") + wording.at_survival(result)


def facts(result: Result, shown: UnitSystem) -> list[tuple[str, str]]:
    shown = replace(shown, time=result.time_unit)
    rows, median = [("By", RULE_NAMES[result.rule])], ", median" if result.survival else ""
    rows += [
        (RULE_NAMES[rule] + median, shown.text(result.rules[rule]["rupture_time"], "h"))
        for rule in ("nes", "robinson")
        if rule in result.rules and rule != result.rule
    ]
    if result.survival:
        rows.insert(0, ("Median rupture", shown.text(result.rupture_time, "h")))
    if result.betas:
        rows.append(("β", ", ".join(number(beta, 3) for beta in result.betas)))
    if result.betas and len(result.betas) > 1:
        rows.append(("Weights", ", ".join(number(round(weight, 3)) for weight in result.weights)))
    end = shown.text(result.programme_time, "h")
    if result.remaining_life is not None:
        rows += wording.both_ways(
            result, f"Life left after {end}", "remaining_life", partial(shown.text, base="h")
        )
    rows += wording.both_ways(result, f"Safety factor on stress at {end}", "safety_factor")
    if result.wanted_time:
        label = f"Highest stress for another {shown.text(result.wanted_time, 'h')}"
        if (temperature := result.values.get("further_temperature")) is not None:
            label += f" at {shown.text(temperature, '°C')}"
        rows += wording.both_ways(result, label, "further_stress", partial(shown.text, base="MPa"))
    return rows


def rule_table(result: Result, shown: UnitSystem) -> Rows:
    shown = replace(shown, time=result.time_unit)
    rows = [
        [
            "Rule, median" if result.survival else "Rule",
            "Rupture",
            "Life left",
            "Safety factor",
            "Further stress",
        ]
    ]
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
