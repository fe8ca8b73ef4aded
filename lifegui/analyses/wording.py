"""Phrases that several analyses share."""

import math

from lifegui.analyses.result import Result
from lifegui.formatting import number


def life_headline(result: Result) -> str:
    return "Infinite life" if math.isinf(result.life) else f"Life {number(result.life)} repetitions"
