"""Finding the factor on a load at which a rising quantity reaches 1."""

import math
from collections.abc import Callable
from functools import cache

_WIDEST = math.log(1e9)
_NEAR, _MOST_CORRECTIONS = 3e-4, 6
_SLOPE_ERROR = 0.005  # as a share of it, where the guess happens to need no tilt


def factor_for_unity(
    usage: Callable[[float], float], exponent: float, precision: float = 1e-7
) -> float:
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
    root = brentq(log_usage, near, far, xtol=precision)
    # At a fatigue limit the usage jumps, and the factor must lie on the side that lasts.
    return math.exp(root - 3 * precision * (log_usage(root) > 1e-4))


def factor_near_unity(
    usage: Callable[[float], float],
    likely: Callable[[float], float],
    exponent: float,
    is_smooth: bool,
) -> float:
    """As `factor_for_unity`, in few calls, for a usage that is slow and known only to 0.1 %.

    `likely` is a cheap guess at usage(factor)/usage(1). Each call corrects it. The last
    correction of a smooth usage needs no check, as a secant's error is the product of two misses.
    """
    known = cache(usage)
    factor, points = 1.0, list[tuple[float, float]]()
    for _ in range(_MOST_CORRECTIONS):
        if not 0 < (used := known(factor)) < math.inf:
            break
        if abs(math.log(used)) < _NEAR:
            return factor * used ** (-1 / exponent) if used > 1 else factor
        points.append((math.log(factor), math.log(used / likely(factor))))
        (x_0, y_0), (x_1, y_1) = points[-2:] if len(points) > 1 else points * 2
        tilt = (y_1 - y_0) / (x_1 - x_0) if x_1 != x_0 else 0.0
        tilt = max(tilt, -exponent / 2)
        factor = factor_for_unity(
            lambda f: likely(f) * math.exp(min(y_1 + tilt * (math.log(f) - x_1), 600)),  # noqa: B023
            exponent,
        )
        if not 0 < factor < math.inf:
            break
        doubt = abs(math.log(used)) * (abs(tilt) / exponent + _SLOPE_ERROR)
        if is_smooth and len(points) > 1 and doubt < _NEAR:
            return factor
    return factor_for_unity(known, exponent, precision=1e-5)
