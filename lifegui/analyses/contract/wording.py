"""Phrases that several analyses share."""

import math

from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem


def life_headline(result: Result, _: UnitSystem) -> str:
    return "Infinite life" if math.isinf(result.life) else f"Life {number(result.life)} repetitions"


def survival_label(result: Result) -> str:
    return f"At {number(100 * result.survival, 6)} % survival"


def fatigue_facts(result: Result) -> list[tuple[str, str]]:
    return (
        [(survival_label(result), f"{number(result.life_at_survival)} repetitions")]
        if result.survival
        else []
    )
