"""The NES integral at chosen times, in work that does not grow with the history's length.

By parts, ∫G(t−τ) df(τ) = G(0)·f(t) + ∫f(t−x) dG(x), where G = g^β and f = |σ|^β. With G straight
between lags that grow geometrically, each cell of lags needs only the running integral of f at
its two ends. No term is negative, so nothing cancels, and G may have any shape.

f is quadratic on each piece, and a row of `pieces` holds: start, 1/length, the integral of f
before it, and f's three coefficients in the share of the piece. The last row is the held stress.
"""

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import helper, kernel

_SHORTEST_LAG = 1e-11  # of the time: below it, differences of the running integral are rounding


@helper
def _find(pieces: Floats, t: float, guess: int) -> int:
    """The last piece that starts before t."""
    last = len(pieces) - 1
    if pieces[guess, 0] < t:
        for near in range(guess, min(guess + 6, last)):
            if t <= pieces[near + 1, 0]:
                return near
    low, high = 0, last
    while low < high:
        middle = (low + high + 1) // 2
        if pieces[middle, 0] < t:
            low = middle
        else:
            high = middle - 1
    return low


@helper
def _running_integral(pieces: Floats, i: int, t: float) -> float:
    elapsed = t - pieces[i, 0]
    u = elapsed * pieces[i, 1]
    return float(
        pieces[i, 2] + elapsed * (pieces[i, 3] + u * (pieces[i, 4] / 2 + u * pieces[i, 5] / 3))
    )


@kernel
def remembered(
    pieces: Floats, times: Floats, repeats: Floats, lags: Floats, weights: Floats, nearest: float
) -> Floats:
    """Λ^β just before each of `times`, which follow `repeats` whole programmes.

    `weights` is G at the `lags`. Lags under `nearest` times the age of the current piece see
    the current stress.
    """
    values = np.empty(len(times))
    guesses = np.zeros(len(lags) + 1, np.int64)
    slopes = np.diff(weights) / np.diff(lags)
    period, per_period = pieces[-1, 0], pieces[-1, 2]
    for point in range(len(times)):
        t = times[point]
        i = guesses[-1] = _find(pieces, t, guesses[-1])
        age = t - pieces[i, 0]
        u = age * pieces[i, 1]
        is_flat = pieces[i, 4] == 0 and pieces[i, 5] == 0
        first = np.searchsorted(lags, max(age if is_flat else nearest * age, _SHORTEST_LAG * t))
        first = max(first - 1, 0)
        total = (pieces[i, 3] + u * (pieces[i, 4] + u * pieces[i, 5])) * weights[first]
        later = 0.0
        for k in range(first, len(lags)):
            then, back = t - lags[k], 0.0
            is_before_start = then <= -repeats[point] * period
            if is_before_start:
                earlier = -repeats[point] * per_period
            else:
                if then < 0:
                    back = np.ceil(-then / period)
                    then = min(max(then + back * period, 0.0), period)
                guesses[k] = _find(pieces, then, guesses[k])
                earlier = _running_integral(pieces, guesses[k], then) - back * per_period
            if k > first:
                total += slopes[k - 1] * (later - earlier)
            later = earlier
            if is_before_start:
                break
        values[point] = max(total, 0.0)
    return values
