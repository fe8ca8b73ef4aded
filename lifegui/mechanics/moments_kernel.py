"""Integrals along the straight segments between samples, exact, in the von Mises norm.

A point is (c, √3·a, √3·t) of σx, σy and τxy less a level, so that its length is von Mises' stress.
"""

import math

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import kernel, vector_helper

_ROOT_3 = math.sqrt(3)
_NODES, _WEIGHTS = (part / 2 for part in np.polynomial.legendre.leggauss(4))
Vector = tuple[float, float, float]


@vector_helper
def _segment(x: Floats, y: Floats, z: Floats, level: Vector, i: int) -> tuple[Vector, Vector]:
    """Its middle and its step."""
    dx, dy, dz = x[i + 1] - x[i], y[i + 1] - y[i], z[i + 1] - z[i]
    mx, my, mz = x[i] - level[0] + dx / 2, y[i] - level[1] + dy / 2, z[i] - level[2] + dz / 2
    return (
        ((mx + my) / 2, _ROOT_3 / 2 * (mx - my), _ROOT_3 * mz),
        ((dx + dy) / 2, _ROOT_3 / 2 * (dx - dy), _ROOT_3 * dz),
    )


@vector_helper
def _low_moments(x: Floats, y: Floats, z: Floats, level: Vector, out: Floats) -> None:
    length = sa = sb = sc = aa = ab = ac = bb = bc = cc = ta = tb = tc = 0.0
    for i in range(len(x) - 1):
        (a, b, c), (da, db, dc) = _segment(x, y, z, level, i)
        square = da * da + db * db + dc * dc
        w = math.sqrt(square)
        wa, wb, wc, twelfth = w * a, w * b, w * c, w * (1 / 12)
        length, sa, sb, sc = length + w, sa + wa, sb + wb, sc + wc
        aa, ab = aa + wa * a + twelfth * da * da, ab + wa * b + twelfth * da * db
        ac, bb = ac + wa * c + twelfth * da * dc, bb + wb * b + twelfth * db * db
        bc, cc = bc + wb * c + twelfth * db * dc, cc + wc * c + twelfth * dc * dc
        norm = a * a + b * b + c * c + square * (1 / 12)
        along = 2 * twelfth * (a * da + b * db + c * dc)
        ta, tb = ta + wa * norm + along * da, tb + wb * norm + along * db
        tc += wc * norm + along * dc
    for index, value in enumerate(
        (length, sa, sb, sc, aa, ab, ac, ab, bb, bc, ac, bc, cc, ta, tb, tc)
    ):
        out[index] = value


@kernel
def low_moments(x: Floats, y: Floats, z: Floats, level: Vector) -> Floats:
    """∫|dp|, then ∫p·|dp|, the rows of ∫p·pᵀ·|dp|, and ∫|p|²·p·|dp|."""
    out = np.zeros(16)
    _low_moments(x, y, z, level, out)
    return out


@vector_helper
def _weighted_moments(x: Floats, y: Floats, z: Floats, level: Vector, out: Floats) -> None:
    aa = ab = ac = bb = bc = cc = 0.0
    for i in range(len(x) - 1):
        middle, (da, db, dc) = _segment(x, y, z, level, i)
        length = math.sqrt(da * da + db * db + dc * dc)
        for node in range(4):
            at = _NODES[node]
            a, b, c = middle[0] + at * da, middle[1] + at * db, middle[2] + at * dc
            norm = a * a + b * b + c * c
            w = _WEIGHTS[node] * length * norm * norm
            aa, ab, ac = aa + w * a * a, ab + w * a * b, ac + w * a * c
            bb, bc, cc = bb + w * b * b, bc + w * b * c, cc + w * c * c
    for index, value in enumerate((aa, ab, ac, ab, bb, bc, ac, bc, cc)):
        out[index] = value


@kernel
def weighted_moments(x: Floats, y: Floats, z: Floats, level: Vector) -> Floats:
    """The rows of ∫|p|⁴·p·pᵀ·|dp|."""
    out = np.zeros(9)
    _weighted_moments(x, y, z, level, out)
    return out
