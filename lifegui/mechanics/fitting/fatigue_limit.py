"""The fatigue limit by maximum likelihood: each specimen's limit is log-normal in stress."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats

_SCATTERS = (1e-4, 2.0)  # of ln stress
_HALF_CHI_SQUARED_95 = 1.9207294


@dataclass(frozen=True)
class FatigueLimit:
    median: float
    bounds: tuple[float, float]  # 95 %, by profile likelihood; 0 or infinity where open
    scatter: float | None  # of ln stress; None if failures and run-outs do not overlap


def fatigue_limit(stress: Floats, failed: Any) -> FatigueLimit | None:
    """None unless there are failures and run-outs, and higher stresses fail more often."""
    from scipy.optimize import brentq, minimize, minimize_scalar
    from scipy.special import log_ndtr

    x, sign = np.log(stress), np.where(failed, 1.0, -1.0)
    if failed.all() or not failed.any() or x[failed].mean() <= x[~failed].mean():
        return None

    def cost(centre: float, log_scatter: float) -> float:
        return -float(log_ndtr(sign * (x - centre) / math.exp(log_scatter)).sum())

    def profile(centre: float) -> float:
        return float(
            minimize_scalar(
                lambda s: cost(centre, s), bounds=np.log(_SCATTERS), method="bounded"
            ).fun
        )

    lowest_failure, highest_survivor = x[failed].min(), x[~failed].max()
    centre, scatter = (lowest_failure + highest_survivor) / 2, None
    if highest_survivor > lowest_failure:
        start = [centre, math.log(highest_survivor - lowest_failure)]
        options = {"xatol": 1e-8, "fatol": 1e-12}
        centre, log_scatter = minimize(
            lambda p: cost(*p), start, method="Nelder-Mead", options=options
        ).x
        if log_scatter > math.log(_SCATTERS[1]):
            return None
        scatter = math.exp(log_scatter)
    level = profile(centre) + _HALF_CHI_SQUARED_95

    def bound(side: float) -> float:
        far = centre + 3 * side
        if profile(far) <= level:
            return math.inf if side > 0 else 0.0
        return math.exp(brentq(lambda c: profile(c) - level, centre, far))

    return FatigueLimit(math.exp(centre), (bound(-1), bound(1)), scatter)
