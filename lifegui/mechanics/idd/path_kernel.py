"""A stretch of path as its samples and slopes, and as the cubic pieces between them."""

import math

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.idd.path import Knots
from lifegui.mechanics.jit import kernel

_DECAY = 2 - math.sqrt(3)


@kernel
def spline_slopes(x: Floats, y: Floats, z: Floats, margin: int) -> Floats:
    """Rows of c, a, t of the cubic spline through even samples, less a margin at each end.

    s[i−1] + 4·s[i] + s[i+1] = 3·(y[i+1] − y[i−1]) splits into a filter forwards and one back.
    """
    n = len(x) - margin
    slopes = np.empty((3, n - margin))
    rest = np.empty((3, margin))
    c = a = t = 0.0
    for i in range(1, len(x) - 1):
        dx, dy = x[i + 1] - x[i - 1], y[i + 1] - y[i - 1]
        c, a = 1.5 * (dx + dy) - _DECAY * c, 1.5 * (dx - dy) - _DECAY * a
        t = 3 * (z[i + 1] - z[i - 1]) - _DECAY * t
        if i >= n:
            rest[0, i - n], rest[1, i - n], rest[2, i - n] = c, a, t
        elif i >= margin:
            slopes[0, i - margin], slopes[1, i - margin], slopes[2, i - margin] = c, a, t
    c = a = t = 0.0
    for i in range(margin - 2, -1, -1):
        c, a, t = _DECAY * (rest[0, i] - c), _DECAY * (rest[1, i] - a), _DECAY * (rest[2, i] - t)
    for i in range(n - margin - 1, -1, -1):
        slopes[0, i] = c = _DECAY * (slopes[0, i] - c)
        slopes[1, i] = a = _DECAY * (slopes[1, i] - a)
        slopes[2, i] = t = _DECAY * (slopes[2, i] - t)
    return slopes


@kernel
def cubic_pieces(knots: Knots, chosen: Indices) -> Floats:
    """Coefficients [segment, (c, a, t), rising power]."""
    pieces, (x, y, z, level, slopes) = np.zeros((len(chosen), 3, 4)), knots
    for row, i in enumerate(chosen):
        start = x[i] - level[0], y[i] - level[1], z[i] - level[2]
        step = x[i + 1] - x[i], y[i + 1] - y[i], z[i + 1] - z[i]
        for power, (p, q, t) in enumerate((start, step)):
            pieces[row, 0, power], pieces[row, 1, power] = (p + q) / 2, (p - q) / 2
            pieces[row, 2, power] = t
        for part in range(len(slopes)):
            rise, before, after = pieces[row, part, 1], slopes[part, i], slopes[part, i + 1]
            pieces[row, part, 1], pieces[row, part, 2] = before, 3 * rise - 2 * before - after
            pieces[row, part, 3] = before + after - 2 * rise
    return pieces
