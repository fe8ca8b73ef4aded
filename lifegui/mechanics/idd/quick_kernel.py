"""Simpson's rule on straight segments, in single-precision blocks that vectorise.

It has no error control of its own: quick.py checks it against the adaptive kernel.
"""

from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import kernel, vector_helper

U_CELLS = 128
# A float's leading bits are a logarithm: the table has 128 rows per octave of s_e², from 2⁻⁸ MPa².
ROW_SHIFT, FIRST_ROW, ROWS = 16, (127 - 8) << 7, 34 << 7
_BLOCK = 256
_f: Any = np.float32
_i: Any = np.uint32
_TINY = _f(1e-20)
_LOWEST, _HIGHEST = _f(2.0**-8), _f(2.0**26 * 0.99)


@vector_helper
def _load(x: Floats, y: Floats, z: Floats, level: Any, work: Any, n: int) -> None:
    """Rows 0 to 2: Mohr's c, a, t at the samples. Rows 3 to 5: their steps."""
    for i in range(n + 1):
        work[0, i] = (x[i] + y[i] - (level[0] + level[1])) / 2
        work[1, i] = (x[i] - y[i] - (level[0] - level[1])) / 2
        work[2, i] = z[i] - level[2]
    for i in range(n):
        dx, dy = x[i + 1] - x[i], y[i + 1] - y[i]
        work[3, i], work[4, i], work[5, i] = (dx + dy) / 2, (dx - dy) / 2, z[i + 1] - z[i]


@vector_helper
def _power(base: Any, exponent: Any) -> Any:
    """For a base up to 1 and an exponent within ±1. Unlike pow, it vectorises."""
    x = np.sqrt(np.sqrt(np.sqrt(np.sqrt(np.sqrt(base))))) - _f(1)
    y = _f(1)
    for order in (_f(4), _f(3), _f(2), _f(1)):  # the binomial series
        y = _f(1) + y * x * ((exponent - order + _f(1)) / order)
    for _ in range(5):
        y *= y
    return y


@vector_helper
def _locate(work: Any, share: Any, static: Any, gamma: Any, place: Any, n: int) -> None:
    """s_e², the column in the table, and s_e·∂s_e/∂s, a `share` along each segment."""
    for i in range(n):
        c = work[0, i] + share * work[3, i]
        a, t = work[1, i] + share * work[4, i], work[2, i] + share * work[5, i]
        rho_squared = c * c + a * a + t * t + _TINY
        u = min(c * c / rho_squared, _f(0.9999999))
        s, q = np.sqrt(_f(2) * rho_squared), static / np.sqrt(_f(1.5) - u)
        place[0, i], place[1, i], place[2, i] = s * (s + q), u * _f(U_CELLS), s + gamma * q
        place[3, i] = s * s
    if gamma != 0.5 and static > 0:
        for i in range(n):
            factor = _power(max(place[3, i] / place[0, i], _f(1e-5)), _f(2) * gamma - _f(1))
            place[0, i] *= factor
            place[2, i] *= factor
    for i in range(n):
        place[0, i] = min(max(place[0, i], _LOWEST), _HIGHEST)


@vector_helper
def _look_up(place: Any, bits: Any, table: Any, out: Any, n: int) -> None:
    for i in range(n):
        column = np.int32(place[1, i])
        across = place[1, i] - _f(column)
        down = _f(np.int32(bits[i] & 0xFFFF)) * _f(2.0**-ROW_SHIFT)
        cell = _i(((bits[i] >> ROW_SHIFT) - FIRST_ROW) * (U_CELLS + 1) + column)
        below = _i(cell + U_CELLS + 1)
        low = table[cell] + across * (table[cell + _i(1)] - table[cell])
        high = table[below] + across * (table[below + _i(1)] - table[below])
        out[i] = (low + down * (high - low)) * place[2, i]


@vector_helper
def _rates(work: Any, share: Any, weights: Any, intensity: Any, out: Any, n: int) -> Any:
    """The integrand a `share` along each segment. Returns the sums of |ds_r|, |ds_c|, |dτ|, ds."""
    sum_r = sum_c = sum_tau = sum_s = _f(0)
    w_c, w_tau = _f(weights[1]), _f(weights[2])
    for i in range(n):
        dc, da, dt = work[3, i], work[4, i], work[5, i]
        c, a, t = work[0, i] + share * dc, work[1, i] + share * da, work[2, i] + share * dt
        # On the axis and at the origin, the direction is that of the step.
        if a * a + t * t < _f(1e-9) * (da * da + dt * dt):
            a, t = _f(1e-4) * da, _f(1e-4) * dt
            c = _f(1e-4) * dc if c * c < _f(1e-9) * dc * dc else c
        r_squared = a * a + t * t + _TINY
        inverse, scale = _f(1) / np.sqrt(r_squared), np.sqrt(_f(2) / (c * c + r_squared))
        r_dr = a * da + t * dt
        d_r, d_c = abs(c * dc + r_dr) * scale, abs(c * r_dr - r_squared * dc) * inverse * scale
        d_tau = abs(a * dt - t * da) * inverse
        out[i] = intensity[i] * np.sqrt(d_r * d_r + w_c * d_c * d_c + w_tau * d_tau * d_tau)
        sum_r, sum_c, sum_tau = sum_r + d_r, sum_c + d_c, sum_tau + d_tau
        sum_s += np.sqrt(d_r * d_r + d_c * d_c + d_tau * d_tau)
    return sum_s, sum_r, sum_c, sum_tau


@vector_helper
def _combine(work: Any, rates: Any, damage: Any, doubt: Any, n: int) -> Any:
    """Simpson's sum and the square of its gap to the trapezium rule, relative to the sum.

    Returns the sums of the damage, the squared distances, and the steps to the powers 1 to 3.
    """
    total = distances = steps = squares = cubes = _f(0)
    for i in range(n):
        ends = rates[0, i] + rates[2, i]
        damage[i] = (ends + _f(4) * rates[1, i]) * _f(1 / 6)
        gap = _f(0.5) * ends - damage[i]
        doubt[i] = gap * (gap / (damage[i] + _f(1e-36)))
        total += damage[i]
        square = work[3, i] * work[3, i] + work[4, i] * work[4, i] + work[5, i] * work[5, i]
        step = np.sqrt(square)
        steps, squares, cubes = steps + step, squares + square, cubes + square * step
        distances += work[0, i] * work[0, i] + work[1, i] * work[1, i] + work[2, i] * work[2, i]
    return total, distances, steps, squares, cubes


@kernel
def simpson(
    x: Floats,
    y: Floats,
    z: Floats,
    level: Floats,
    static: float,
    gamma: float,
    weights: Floats,
    table: Any,
) -> tuple[Any, Any, Floats, Floats]:
    """ΔD and its doubt per segment; S, S_r, S_c, S_τ; and the sums that `_combine` returns."""
    segments = len(x) - 1
    damage, doubt = np.empty(segments, np.float32), np.empty(segments, np.float32)
    lengths, sums = np.zeros(4), np.zeros(5)
    work, place = np.zeros((6, _BLOCK + 16), np.float32), np.zeros((4, _BLOCK + 16), np.float32)
    rates, intensity = np.zeros_like(place), np.zeros_like(place)
    bits = place[0].view(np.int32)
    for start in range(0, segments, _BLOCK):
        n = min(_BLOCK, segments - start)
        _load(x[start:], y[start:], z[start:], level, work, n)
        for row in range(2):
            _locate(work, _f(row / 2), _f(static), _f(gamma), place, n + 1 - row)
            _look_up(place, bits, table, intensity[row], n + 1 - row)
        for node in range(3):
            at_node = intensity[node % 2, node // 2 :]
            parts = _rates(work, _f(node / 2), weights, at_node, rates[node], n)
            for term in range(4):
                lengths[term] += parts[term] * (4 / 6 if node == 1 else 1 / 6)
        parts_of_sums = _combine(work, rates, damage[start:], doubt[start:], n)
        for term in range(5):
            sums[term] += parts_of_sums[term]
    return damage, doubt, lengths, sums


@kernel
def pick(damage: Any, total: float, count: int) -> Any:
    """Segments drawn in proportion to their damage: one from each of `count` equal shares."""
    picked = np.zeros(count, np.int64)
    running, i = 0.0, 0
    for share in range(count):
        # The golden ratio keeps the picks out of step with a periodic load.
        wanted = (share + (share * 0.6180339887 + 0.5) % 1) * total / count
        while i + 64 < len(damage):
            ahead = running + _sum(damage[i : i + 64])
            if ahead >= wanted:
                break
            running, i = ahead, i + 64
        while i + 1 < len(damage) and running + damage[i] < wanted:
            running, i = running + damage[i], i + 1
        picked[share] = i
    return picked


@vector_helper
def _sum(values: Any) -> float:
    total = _f(0)
    for i in range(len(values)):
        total += values[i]
    return total  # type: ignore[no-any-return]


@kernel
def straight_pieces(x: Floats, y: Floats, z: Floats, level: Floats, chosen: Any) -> Floats:
    """The chosen segments, as the adaptive kernel takes them."""
    pieces = np.zeros((len(chosen), 3, 4))
    for row, i in enumerate(chosen):
        for power, (p, q, t) in enumerate(
            (
                (x[i] - level[0], y[i] - level[1], z[i] - level[2]),
                (x[i + 1] - x[i], y[i + 1] - y[i], z[i + 1] - z[i]),
            )
        ):
            pieces[row, 0, power], pieces[row, 1, power] = (p + q) / 2, (p - q) / 2
            pieces[row, 2, power] = t
    return pieces
