"""Finding the factor on a load at which a rising quantity reaches 1."""

import math
from collections.abc import Callable
from functools import cache

_WIDEST = math.log(1e9)


def factor_for_unity(usage: Callable[[float], float], exponent: float) -> float:
    """The factor at which `usage` passes 1: infinite if it never does, 0 if it always has.

    `exponent` is a guess at d ln(usage)/d ln(factor), and only affects the speed.
    """
    from scipy.optimize import brentq

    @cache
    def log_usage(log_factor: float) -> float:
        return math.log(min(max(usage(math.exp(log_factor)), 1e-100), 1e100))

    if log_usage(0.0) == 0:
        return 1.0
    stride = -log_usage(0.0) / exponent
    near, far = 0.0, math.copysign(min(abs(stride) * 1.1 + 1e-6, 2.0), stride)
    while (log_usage(far) > 0) == (log_usage(0.0) > 0):
        if abs(far) > _WIDEST:
            return math.inf if far > 0 else 0.0
        near, far = far, 2 * far
    root = brentq(log_usage, near, far, xtol=1e-7)
    # At a fatigue limit the usage jumps, and the factor must lie on the side that lasts.
    return math.exp(root - 3e-7 * (log_usage(root) > 1e-4))
