"""The risk integral, eq. 18, reduced to one dimension.

Let z be the standardised ln(π_f/π_c). At a fixed z the damage point stays on one ray, and only a
common log-normal factor is left, so R = ∫φ(z)·Φ(h(z)/s) dz, where h is ln π at that factor's
median and s its spread. With r = ±1 or δ = 0, s is 0 and the integrand is a step.
"""

import math
from typing import NamedTuple

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import helper, kernel

_EDGES = np.linspace(-12, 12, 33)
_TOLERANCE = 1e-6
_DEEPEST = 32


class Geometry(NamedTuple):
    per_z_fatigue: float  # d ln π_f/dz
    per_z_creep: float
    spread: float
    corner_ratios: Floats  # fatigue over creep at the envelope's inner corners
    sides: Floats  # a row per side: total damage per unit of fatigue, and of creep


@helper
def _log_damage(medians: Floats, case: int, z: float, shape: Geometry) -> tuple[float, int]:
    """h(z) of the worst location, and which that is."""
    more_fatigue, more_creep = math.exp(shape.per_z_fatigue * z), math.exp(shape.per_z_creep * z)
    highest, worst = 1e-300, 0
    for location in range(medians.shape[1]):
        fatigue, creep = (
            medians[case, location, 0] * more_fatigue,
            medians[case, location, 1] * more_creep,
        )
        side = 0
        while side < len(shape.corner_ratios) and fatigue > creep * shape.corner_ratios[side]:
            side += 1
        damage = shape.sides[side, 0] * fatigue + shape.sides[side, 1] * creep
        if damage > highest:
            highest, worst = damage, location
    return math.log(highest), worst


@helper
def _density(z: float) -> float:
    return math.exp(-z * z / 2) / math.sqrt(2 * math.pi)


@helper
def _fails(h: float, spread: float) -> float:
    return math.erfc(-h / spread / math.sqrt(2)) / 2 if spread > 0 else 1.0 * (h >= 0)


@helper
def _cell(
    medians: Floats, case: int, low: float, high: float, shape: Geometry, only: int
) -> tuple[float, float]:
    """Boole's rule over one cell, and its error."""
    value = error = densest = 0.0
    nearest, step = math.inf, (high - low) / 4
    least, most = 1.0, 0.0
    for node, (weight, difference) in enumerate(((7, 1), (32, -4), (12, 6), (32, -4), (7, 1))):
        z = low + node * step
        h, worst = _log_damage(medians, case, z, shape)
        density, fails = _density(z), _fails(h, shape.spread)
        part = density * fails if only < 0 or only == worst else 0.0
        value, error = value + weight * part, error + difference * part
        nearest, densest = min(nearest, abs(h)), max(densest, density)
        least, most = min(least, part / density), max(most, part / density)
    # h can sag this far between nodes, and so hide a narrow gap in a step.
    sag = ((shape.per_z_fatigue - shape.per_z_creep) * step) ** 2 / 8
    hidden = densest * step if max(nearest, shape.spread) < sag else 0.0
    if most - least < 0.2 * most or shape.spread > step * (
        abs(shape.per_z_fatigue) + abs(shape.per_z_creep)
    ):
        error /= 30  # smooth, so Boole's rule is far better than the Simpson's error found here
    return value * (high - low) / 90, max(abs(error) * (high - low) / 12, hidden)


@kernel
def failure_probability(medians: Floats, shape: Geometry, only: int) -> Floats:
    """For each case of `medians` [case, location, (fatigue, creep)], that any location fails.

    With `only` ≥ 0, that this location fails and is the worst.
    """
    risks, stack = np.zeros(len(medians)), np.empty(_DEEPEST + 1)
    width = shape.per_z_fatigue - shape.per_z_creep
    edges = np.empty(len(_EDGES) + medians.shape[1] * len(shape.corner_ratios))
    for case in range(len(medians)):
        edges[: len(_EDGES)], count = _EDGES, len(_EDGES)
        for fatigue, creep in medians[case]:
            for ratio in shape.corner_ratios:  # h has its peaks at the corners
                z = (
                    math.log(ratio * creep / fatigue) / width
                    if min(fatigue, creep, width) > 0
                    else 99.0
                )
                if abs(z) < 12:
                    place = count
                    while edges[place - 1] > z:
                        edges[place], place = edges[place - 1], place - 1
                    edges[place], count = z, count + 1
        rough = 0.0
        for cell in range(count - 1):
            z = (edges[cell] + edges[cell + 1]) / 2
            h, worst = _log_damage(medians, case, z, shape)
            mass = (edges[cell + 1] - edges[cell]) * _density(z)
            rough += mass * _fails(h, shape.spread) * (only < 0 or only == worst)
        for cell in range(count - 1):
            low, stack[0], depth = edges[cell], edges[cell + 1], 0
            if _density(min(abs(low), abs(stack[0]))) < _TOLERANCE * rough / 10:
                continue
            while depth >= 0:
                value, error = _cell(medians, case, low, stack[depth], shape, only)
                if error > _TOLERANCE * max(rough, risks[case] + value, 1e-30) and depth < _DEEPEST:
                    stack[depth + 1], depth = (low + stack[depth]) / 2, depth + 1
                else:
                    risks[case] += value
                    low, depth = stack[depth], depth - 1
        risks[case] = min(risks[case], 1.0)
    return risks
