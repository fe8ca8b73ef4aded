"""The scatter of life, in the ways that people state it."""

import math
from statistics import NormalDist
from typing import Any, Literal

from lifegui.schema import param

ScatterAs = Literal["ln", "log10", "ratio"]
_DECILES = 2 * NormalDist().inv_cdf(0.9)


def scatter_as_param() -> Any:
    return param(
        "ln",
        "Scatter given as",
        "The standard deviation of the natural or the decimal logarithm of life, or the ratio of "
        "the lives at 90 % and 10 % failure.",
        choices={
            "ln": "st. dev. of ln life",
            "log10": "st. dev. of log₁₀ life",
            "ratio": "ratio N90/N10",
        },
    )


def natural(scatter: float, given_as: ScatterAs) -> float:
    """δ, the standard deviation of the natural logarithm of life."""
    if given_as == "ratio":
        return math.log(scatter) / _DECILES
    return scatter * math.log(10) if given_as == "log10" else scatter


def stated_as(delta: float, given_as: ScatterAs) -> float:
    """The inverse of `natural`."""
    if given_as == "ratio":
        return ratio_of_deciles(delta)
    return delta / math.log(10) if given_as == "log10" else delta


def check_scatters(given_as: ScatterAs, *scatters: float | None) -> None:
    for scatter in scatters:
        if scatter is not None and given_as == "ratio" and scatter < 1:
            raise ValueError(
                "a scatter ratio N90/N10 is at least 1. Correct it, or say how it is given."
            )
        if scatter is not None and natural(scatter, given_as) > 5:
            raise ValueError(
                f"a scatter of {scatter:g} spans many decades of life. Check how it is given."
            )


def ratio_of_deciles(delta: float) -> float:
    """N90/N10"""
    return math.exp(_DECILES * delta)
