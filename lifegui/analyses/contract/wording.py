"""Phrases that several analyses share."""

import math

from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.signals.units import UnitSystem


def life_headline(result: Result, _: UnitSystem) -> str:
    return "Infinite life" if math.isinf(result.life) else f"Life {number(result.life)} repetitions"
