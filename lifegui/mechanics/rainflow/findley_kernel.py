"""Findley's life for each cycle: 2·√(q−1)·τ_a + (2−q)·σ_n,max = f(N), with q = f(N)/t(N)."""

import math

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import helper, kernel
from lifegui.mechanics.rainflow.findley import LEAST_RATIO, MOST_RATIO

_LONGEST = 100.0  # ln N, beyond which there is no damage
Line = tuple[float, float]  # ln stress at one cycle, and m


@helper
def _excess(log_life: float, shear: float, normal: float, tension: Line, torsion: Line) -> float:
    log_f = tension[0] - log_life / tension[1]
    q = min(max(math.exp(log_f - torsion[0] + log_life / torsion[1]), LEAST_RATIO), MOST_RATIO)
    return math.log(max(2 * math.sqrt(q - 1) * shear + (2 - q) * normal, 1e-30)) - log_f


@kernel
def findley_damage(shear: Floats, normal: Floats, tension: Line, torsion: Line) -> Floats:
    """1/N, by the Illinois method from a life that no q can undercut."""
    damage = np.zeros(len(shear))
    for i in range(len(shear)):
        low = (
            tension[1] * (tension[0] - math.log(2 * shear[i] + max(normal[i], 0.0) + 1e-30)) - 1e-6
        )
        if low >= _LONGEST:
            continue
        high, at_low = low, _excess(low, shear[i], normal[i], tension, torsion)
        at_high, stride = at_low, 2.0
        while at_high < 0 and high < _LONGEST:
            low, at_low, high, stride = high, at_high, high + stride, 2 * stride
            at_high = _excess(high, shear[i], normal[i], tension, torsion)
        if at_high < 0:
            continue
        for _ in range(60):
            if abs(at_high) < 1e-8:
                break
            middle = high - at_high * (high - low) / (at_high - at_low)
            at_middle = _excess(middle, shear[i], normal[i], tension, torsion)
            if at_middle * at_high < 0:
                low, at_low = high, at_high
            else:
                at_low /= 2
            high, at_high = middle, at_middle
        damage[i] = math.exp(min(-high, 600.0))
    return damage
