"""Phrases that several analyses share."""

import math
from collections.abc import Callable
from typing import Any

from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem

Facts = list[tuple[str, str]]
LIMIT_AT_SURVIVAL = "its survival did not lower the fatigue limit"
_FACTOR_THAT_MATTERS = 1.5


def differs(life: float, other: float) -> bool:
    return max(life, other) > _FACTOR_THAT_MATTERS * min(life, other)


def repetitions(life: float) -> str:
    return "infinite" if math.isinf(life) else f"{number(life)} repetitions"


def at_survival(result: Result) -> str:
    """What follows a figure that is given at a survival."""
    return f" at {number(100 * result.survival, 6)} % survival" if result.survival else ""


def design_figure(result: Result, key: str) -> Any:
    """At the survival, if there is one."""
    return result.values.get(f"{key}_at_survival" if result.values.get("survival") else key)


def both_ways(result: Result, label: str, key: str, text: Callable[[Any], str] = number) -> Facts:
    """A design figure at the survival, then its median, each labelled."""
    if not result.survival:
        return [(label, text(result.values[key]))]
    median, figure = (f"{label}, median", text(result.values[key])), design_figure(result, key)
    return (
        [median] if figure is None else [(f"{label},{at_survival(result)}", text(figure)), median]
    )


def life_headline(result: Result, _: UnitSystem) -> str:
    life = design_figure(result, "life")
    answer = "Infinite life" if math.isinf(life) else f"Life {repetitions(life)}"
    return answer + at_survival(result)


def life_facts(result: Result) -> Facts:
    """The verdict, the median, the hours and the load factor, where there are such."""
    rows, values = [], result.values
    if (meets := values.get("meets_target")) is not None:
        rows.append((f"Target of {repetitions(result.target_life)}", "met" if meets else "NOT met"))
    if result.survival:
        rows.append(("Median life", repetitions(result.life)))
    if result.life_hours is not None:
        if result.survival and (period := values.get("period_hours")):
            hours = result.life_at_survival * period
            rows.append((f"Life in hours{at_survival(result)}", number(hours)))
        rows.append(
            (
                "Median life in hours" if result.survival else "Life in hours",
                number(result.life_hours),
            )
        )
    if values.get("load_factor") is not None:
        rows += both_ways(result, "Load factor for the target", "load_factor")
    return rows


def damage_label(result: Result) -> str:
    return "Median damage per repetition" if result.survival else "Damage per repetition"
