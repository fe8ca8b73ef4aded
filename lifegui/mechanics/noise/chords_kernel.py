"""Douglas and Peucker's simplification of a stress path, backward moves included."""

import math
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import helper, kernel, vector_helper
from lifegui.mechanics.vector_math import larger, smaller

BLOCK = 1 << 11  # samples; the ends of a block are corners
_LANES = 8
# Rows of one flat table: the path, and each sample's place along its chord and distance from it.
_ROW = BLOCK + 2 * _LANES + 8
_X, _Y, _Z, _ALONG, _OFF, _SIZE = range(0, 6 * _ROW, _ROW)
_u: Any = np.uint64
Vector = tuple[float, float, float]


@helper
def _chord(w: Floats, last: Any) -> tuple[Vector, float]:
    """Its direction and length."""
    a, b, c = w[_u(_X + last)] - w[_X], w[_u(_Y + last)] - w[_Y], w[_u(_Z + last)] - w[_Z]
    length = math.sqrt(a * a + b * b + c * c)
    scale = 1 / length if length > 0 else 0.0
    return (a * scale, b * scale, c * scale), length


@vector_helper
def _measure(w: Floats, last: int, direction: Vector, length: float) -> float:
    """Fills _ALONG and _OFF up to a whole number of vectors. Returns the largest of _OFF."""
    x, y, z, farthest = w[_X], w[_Y], w[_Z], 0.0
    for i in range(min((last + _LANES - 1) // _LANES, BLOCK // _LANES) * _LANES):
        a, b, c = w[_X + i] - x, w[_Y + i] - y, w[_Z + i] - z
        w[_ALONG + i] = onward = a * direction[0] + b * direction[1] + c * direction[2]
        within = smaller(larger(onward, 0.0), length)
        off = a * a + b * b + c * c - within * (2 * onward - within)
        w[_OFF + i] = off
        farthest = larger(farthest, off if i < last else 0.0)
    return farthest


@helper
def _turn(w: Floats, last: int, gate: float) -> int:
    """The sample at which the path turns back on its chord, or 0."""
    ahead, leader, deepest, turn = 0.0, 0, gate, 0
    for i in range(1, last):
        onward = w[_u(_ALONG + i)]
        if onward > ahead:
            ahead, leader = onward, i
        elif ahead - onward > deepest:
            deepest, turn = ahead - onward, leader if leader else i
    return turn


@helper
def _onto_chord(w: Floats, last: int, direction: Vector, length: float) -> None:
    behind, ahead = length, 0.0
    for i in range(last - 1, 0, -1):
        w[_u(_OFF + i)] = behind = smaller(behind, larger(w[_u(_ALONG + i)], 0.0))
    for i in range(1, last):
        ahead = larger(ahead, smaller(w[_u(_ALONG + i)], length))
        onward = (ahead + w[_u(_OFF + i)]) / 2
        w[_u(_X + i)], w[_u(_Y + i)] = w[_X] + onward * direction[0], w[_Y] + onward * direction[1]
        w[_u(_Z + i)] = w[_Z] + onward * direction[2]


@helper
def _straighten_block(table: Floats, end: int, gate: float, aside: float, stack: Any) -> None:
    stack[0], depth, first = end, 0, 0
    while depth >= 0:
        w, last, corner = table[first:], stack[_u(depth)] - first, 0
        if last > 1:
            direction, length = _chord(w, last)
            farthest = _measure(w, last, direction, length)
            if farthest > aside * aside:
                while corner < last - 1 and w[_u(_OFF + corner)] != farthest:
                    corner += 1
            else:
                corner = _turn(w, last, gate)
            if corner == 0:
                _onto_chord(w, last, direction, length)
        if corner:
            depth += 1
            stack[_u(depth)] = first + corner
        else:
            first, depth = first + last, depth - 1


@kernel
def straighten(path: Floats, start: int, stop: int, gate: float, aside: float) -> None:
    """Of samples start to stop. The path may turn back by `gate` and leave a chord by `aside`.

    The samples between two corners are moved onto their chord, where they only go forward.
    """
    table, stack = np.zeros(_SIZE), np.empty(BLOCK + 1, np.int64)
    for first in range(start, stop, BLOCK):
        end = min(BLOCK, stop - first)
        for row in range(3):
            own, values = table[row * _ROW :], path[row, first:]
            for i in range(end + 1):
                own[i] = values[i]
        _straighten_block(table, end, gate, aside, stack)
        for row in range(3):
            own, values = table[row * _ROW + 1 :], path[row, first + 1 :]
            for i in range(end - 1):
                values[i] = own[i]
