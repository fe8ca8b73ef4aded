"""Findley's life for each cycle: 2·√(q−1)·τ_a + (2−q)·σ_n,max = f(N), with q = f(N)/t(N)."""

import math
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import helper, kernel, vector_helper
from lifegui.mechanics.rainflow.findley import LEAST_RATIO, MOST_RATIO
from lifegui.mechanics.vector_math import exp, larger, log, smaller

_LONGEST = 100.0  # ln N, beyond which there is no damage
_LONG, _BLOCK, _NEWTON_STEPS = 4096, 128, 4
_TRIFLE = 1e-3  # of the mean damage: a cycle that is in doubt by less is left so
_SHEAR, _NORMAL, _LIFE, _STEP, _DAMAGE = range(0, 5 * _BLOCK, _BLOCK)
_f: Any = np.float32
Line = tuple[float, float]  # ln stress at one cycle, and m


@helper
def _excess(log_life: float, shear: float, normal: float, tension: Line, torsion: Line) -> float:
    log_f = tension[0] - log_life / tension[1]
    q = min(max(math.exp(log_f - torsion[0] + log_life / torsion[1]), LEAST_RATIO), MOST_RATIO)
    return math.log(max(2 * math.sqrt(q - 1) * shear + (2 - q) * normal, 1e-30)) - log_f


@helper
def _solved(shear: float, normal: float, tension: Line, torsion: Line) -> float:
    """1/N, by the Illinois method from a life that no q can undercut."""
    low = tension[1] * (tension[0] - math.log(2 * shear + max(normal, 0.0) + 1e-30)) - 1e-6
    if low >= _LONGEST:
        return 0.0
    high, at_low = low, _excess(low, shear, normal, tension, torsion)
    at_high, stride = at_low, 2.0
    while at_high < 0 and high < _LONGEST:
        low, at_low, high, stride = high, at_high, high + stride, 2 * stride
        at_high = _excess(high, shear, normal, tension, torsion)
    if at_high < 0:
        return 0.0
    for _ in range(60):
        if abs(at_high) < 1e-8:
            break
        middle = high - at_high * (high - low) / (at_high - at_low)
        at_middle = _excess(middle, shear, normal, tension, torsion)
        if at_middle * at_high < 0:
            low, at_low = high, at_high
        else:
            at_low /= 2
        high, at_high = middle, at_middle
    return math.exp(min(-high, 600.0))


@vector_helper
def _newton(w: Any, tension: Line, torsion: Line) -> None:
    """ln N of a block of cycles in single precision, from below; and the last step."""
    f_0, f_m, per_m = _f(tension[0]), _f(tension[1]), _f(1 / tension[1])
    q_0, q_slope = _f(tension[0] - torsion[0]), _f(1 / torsion[1] - 1 / tension[1])
    for i in range(_BLOCK):
        most = _f(2) * w[_SHEAR + i] + larger(w[_NORMAL + i], _f(0)) + _f(1e-20)
        w[_LIFE + i] = f_m * (f_0 - log(most))
    for _ in range(_NEWTON_STEPS):
        for i in range(_BLOCK):
            w[_STEP + i] = exp(q_0 + q_slope * w[_LIFE + i])
        for i in range(_BLOCK):
            shear, normal, life, free = w[_SHEAR + i], w[_NORMAL + i], w[_LIFE + i], w[_STEP + i]
            q = smaller(larger(free, _f(LEAST_RATIO)), _f(MOST_RATIO))
            root = np.sqrt(q - _f(1))
            stress = larger(_f(2) * root * shear + (_f(2) - q) * normal, _f(1e-20))
            by_q = (shear - normal * root) * q * q_slope / (root * stress) if q == free else _f(0)
            step = (f_0 - life * per_m - log(stress)) / larger(per_m + by_q, per_m * _f(0.3))
            w[_LIFE + i], w[_STEP + i] = life + smaller(step, _f(4)), abs(step)
    for i in range(_BLOCK):
        w[_DAMAGE + i] = exp(-w[_LIFE + i])


@vector_helper
def _block(
    shear: Floats, normal: Floats, tension: Line, torsion: Line, w: Any, damage: Any, doubt: Any
) -> float:
    """Fills in each cycle's damage and how far off it may be. Returns the damage that is sure."""
    for i in range(_BLOCK):
        w[_SHEAR + i], w[_NORMAL + i] = shear[i], normal[i]
    _newton(w, tension, torsion)
    settled = 0.0
    for i in range(_BLOCK):
        own, step, life = np.float64(w[_DAMAGE + i]), w[_STEP + i], w[_LIFE + i]
        is_settled = (step < 3e-3) & (abs(life) < 70)
        damage[i], doubt[i] = own, 0.0 if is_settled else own * (step if abs(life) < 70 else 1e3)
        settled += own if is_settled else 0.0
    return settled


@kernel
def findley_damage(shear: Floats, normal: Floats, tension: Line, torsion: Line) -> Floats:
    """1/N of each cycle. A long list is solved in blocks, to about 10⁻⁴."""
    damage, doubt, settled = np.zeros(len(shear)), np.full(len(shear), np.inf), 0.0
    w = np.zeros(_DAMAGE + _BLOCK, np.float32)
    for first in range(0, len(shear) - _BLOCK if len(shear) >= _LONG else 0, _BLOCK):
        settled += _block(
            shear[first:], normal[first:], tension, torsion, w, damage[first:], doubt[first:]
        )
    for i in range(len(shear)):
        if not doubt[i] * len(shear) <= _TRIFLE * settled:
            damage[i] = _solved(shear[i], normal[i], tension, torsion)
    return damage
