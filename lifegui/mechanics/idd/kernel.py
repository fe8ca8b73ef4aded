"""The damage integral along cubic pieces of path (Stefanov's eq. 4), with error control.

A piece is a 3×4 array: the coefficients, in rising powers of x in [0, 1], of Mohr's c, a and t.
Each step is cut where it crosses a zero-area border, and the spans between the cuts are
integrated by an adaptive Lobatto-Kronrod rule. No state passes from one piece to the next.
"""

import math
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.idd.law import Tables
from lifegui.mechanics.jit import helper, kernel

ROOT_2 = math.sqrt(2)
# Gander and Gautschi's pair of rules on [−1, 1]. The ends are nodes, as damage peaks there.
NODES = np.array([-1, -math.sqrt(2 / 3), -(5**-0.5), 0, 5**-0.5, math.sqrt(2 / 3), 1])
KRONROD = np.array([77, 432, 625, 672, 625, 432, 77]) / 1470
EVEN_ERROR = KRONROD - np.array([1, 0, 5, 0, 5, 0, 1]) / 6
# Zero for quartics. It catches the kinks at which the two rules agree by chance.
_ODD = np.array([-15 / 4, 45 / 7 / NODES[5], -75 / 28 / NODES[4]]) / 200
ODD_ERROR = np.concatenate([_ODD, [0.0], -_ODD[::-1]])
DAMAGE_TOLERANCE = 2e-5
LENGTH_TOLERANCE = 2e-4
DEEPEST = 48
SHORTEST_MARCH = 2.0**-10
BORDER = 1 + 1e-7  # a peak exactly on the border counts as inside, whatever the rounding
MOST_CUTS = 64
ROUNDING = 1e-10  # of the speed: a term below it is none

Vector = tuple[float, float, float]
_int: Any = np.int64  # numba would compile a helper again for each integer literal


@helper
def _point(pieces: Floats, i: int, x: float) -> Vector:
    return (
        pieces[i, 0, 0] + x * (pieces[i, 0, 1] + x * (pieces[i, 0, 2] + x * pieces[i, 0, 3])),
        pieces[i, 1, 0] + x * (pieces[i, 1, 1] + x * (pieces[i, 1, 2] + x * pieces[i, 1, 3])),
        pieces[i, 2, 0] + x * (pieces[i, 2, 1] + x * (pieces[i, 2, 2] + x * pieces[i, 2, 3])),
    )


@helper
def _velocity(pieces: Floats, i: int, x: float) -> Vector:
    return (
        pieces[i, 0, 1] + x * (2 * pieces[i, 0, 2] + 3 * x * pieces[i, 0, 3]),
        pieces[i, 1, 1] + x * (2 * pieces[i, 1, 2] + 3 * x * pieces[i, 1, 3]),
        pieces[i, 2, 1] + x * (2 * pieces[i, 2, 2] + 3 * x * pieces[i, 2, 3]),
    )


@helper
def _differentials(point: Vector, velocity: Vector) -> Vector:
    """|ds_r|, |ds_c| and |dτ| per unit of x; on the axis and at the origin, their limits."""
    c, a, t = point
    dc, da, dt = velocity
    negligible = 1e-18 * (dc * dc + da * da + dt * dt)
    r = math.sqrt(a * a + t * t)
    if r * r > negligible:
        dr, d_tau = (a * da + t * dt) / r, (a * dt - t * da) / r
    else:
        dr, d_tau = math.sqrt(da * da + dt * dt), 0.0
    if c * c + r * r <= negligible:
        return ROOT_2 * math.sqrt(dc * dc + dr * dr), 0.0, 0.0
    scale = math.sqrt(2 / (c * c + r * r))
    return abs(c * dc + r * dr) * scale, abs(c * dr - r * dc) * scale, abs(d_tau)


@helper
def _locate(point: Vector, knots: Floats, static: float) -> tuple[float, float, int, float]:
    """s, the static term p/√(1.5 − u), the line below u, and the weight of the line above."""
    c, a, t = point
    rho_squared = c * c + a * a + t * t
    u = c * c / rho_squared if rho_squared > 0 else 0.5
    below = 0
    while below < len(knots) - 2 and u > knots[below + 1]:
        below += 1
    weight = min((u - knots[below]) / (knots[below + 1] - knots[below]), 1.0)
    return math.sqrt(2 * rho_squared), static / math.sqrt(1.5 - u), below, weight


@helper
def _intensity(point: Vector, law: Tables) -> float:
    """R_r = (1/i*)·∂(1/N)/∂s in 1/MPa (eq. 6), with N taken at s_e = s^γ·(s + q)^(1−γ)."""
    s, q, j, w = _locate(point, law.u, law.static)
    effective_squared = s * (s + q)
    if effective_squared <= 1e-200:
        return 0.0
    if law.gamma != 0.5 and q > 0:
        effective_squared *= (s / (s + q)) ** (2 * law.gamma - 1)
    low = law.half_m[j] * math.log(effective_squared * max(1 - w, 1e-100)) - law.log_a[j]
    high = law.half_m[j + 1] * math.log(effective_squared * max(w, 1e-100)) - law.log_a[j + 1]
    last = law.blend.shape[1] - 1
    place = min(max((low - high) * law.blend_scale[j] + last // 2, 0.0), last - 1e-6)
    node = int(place)
    blend = law.blend[j, node] + (place - node) * (law.blend[j, node + 1] - law.blend[j, node])
    i_star = law.i_star[j] + w * (law.i_star[j + 1] - law.i_star[j])
    slope_over_life = math.exp(min(max(low, high) + blend, 600.0))
    return float(slope_over_life * (s + law.gamma * q) / (s * (s + q) * i_star))


@helper
def _beyond_border(point: Vector, law: Tables, term: int) -> float:
    """s over the zero area's radius in the same direction, less 1: positive outside the area."""
    s, q, j, w = _locate(point, law.u, law.static)
    effective_squared = 1 / ((1 - w) * law.border[term, j] + w * law.border[term, j + 1])
    radius = effective_squared / (math.sqrt(q * q / 4 + effective_squared) + q / 2)
    if law.gamma != 0.5 and q > 0:
        for _ in range(12):  # Newton's method in ln s, from Smith-Watson-Topper's answer
            share = radius / (radius + q)
            excess = math.log((radius + q) ** 2 / effective_squared) / 2 + law.gamma * math.log(
                share
            )
            radius = max(radius * math.exp(-excess / (law.gamma + (1 - law.gamma) * share)), 1e-130)
            if abs(excess) < 1e-6:
                break
    return float(s / radius - BORDER)


@helper
def _top_speed(pieces: Floats, i: int) -> float:
    """A bound on the piece's speed in the σ′–σ″ plane."""
    total = 0.0
    for row in range(3):
        total += (
            abs(pieces[i, row, 1]) + 2 * abs(pieces[i, row, 2]) + 3 * abs(pieces[i, row, 3])
        ) ** 2
    return math.sqrt(2 * total)


@helper
def _crossings(
    pieces: Floats, i: int, start: float, stop: float, law: Tables, term: int, cuts: Floats, n: int
) -> int:
    """Append to cuts[:n] where the path crosses one border, and return the new count.

    It marches in strides so short that the border cannot be reached within one.
    """
    fastest = law.border_slope[term] * _top_speed(pieces, i)
    x, gap = start, _beyond_border(_point(pieces, i, start), law, term)
    while x < stop and fastest > 0 and n < MOST_CUTS - 1:
        ahead = min(x + max(abs(gap) / fastest, SHORTEST_MARCH), stop)
        gap_ahead = _beyond_border(_point(pieces, i, ahead), law, term)
        if (gap > 0) != (gap_ahead > 0):
            low, high = x, ahead
            for _ in range(24):
                middle = (low + high) / 2
                if (_beyond_border(_point(pieces, i, middle), law, term) > 0) == (gap > 0):
                    low = middle
                else:
                    high = middle
            cuts[n] = (low + high) / 2
            n += 1
        x, gap = ahead, gap_ahead
    return n


@helper
def _swings_round_axis(before: Vector, after: Vector, share: float) -> bool:
    """Whether the principal axes turn fast here: a spike in dτ that the nodes could straddle."""
    cross = abs(before[1] * after[2] - before[2] * after[1])
    dot = before[1] * after[1] + before[2] * after[2]
    chord_squared = (after[1] - before[1]) ** 2 + (after[2] - before[2]) ** 2
    return dot < cross and share > 1e-6 and cross * share > 1e-6 * chord_squared


@helper
def _integrate_span(
    pieces: Floats,
    i: int,
    start: float,
    stop: float,
    law: Tables,
    weights: Vector,
    lengths: Floats,
    stack: Floats,
) -> float:
    """The span's damage. Adds its S, S_r, S_c and S_τ to `lengths`."""
    damage = 0.0
    damage_floor = length_floor = -1.0
    stack[0], depth, low = stop, 0, start
    while depth >= 0:
        high = stack[depth]
        half = (high - low) / 2
        part = even = odd = inner = s = s_r = s_c = s_tau = error_r = error_c = error_tau = 0.0
        for node in range(7):
            x = low + half * (1 + NODES[node])
            point = _point(pieces, i, x)
            d_r, d_c, d_tau = _differentials(point, _velocity(pieces, i, x))
            rate = math.sqrt(weights[0] * d_r**2 + weights[1] * d_c**2 + weights[2] * d_tau**2)
            speed = math.sqrt(d_r**2 + d_c**2 + d_tau**2)
            intensity = _intensity(point, law) if max(weights) * speed > 0 else 0.0
            rate *= intensity if rate > ROUNDING * speed else 0.0
            part += KRONROD[node] * rate
            even += EVEN_ERROR[node] * rate
            odd += ODD_ERROR[node] * rate
            if 0 < node < 6:  # halving would never resolve a term that is mostly rounding
                inner += KRONROD[node] * (rate + 1e-4 * speed * intensity)
            s += KRONROD[node] * speed
            s_r += KRONROD[node] * d_r
            s_c += KRONROD[node] * d_c
            s_tau += KRONROD[node] * d_tau
            error_r += EVEN_ERROR[node] * d_r
            error_c += EVEN_ERROR[node] * d_c
            error_tau += EVEN_ERROR[node] * d_tau
        if damage_floor < 0:
            # The ends stay out of the floor: with m < 1 the intensity is infinite at the origin.
            damage_floor, length_floor = half * inner / 4, half * s
        damage_error = half * max(abs(even), abs(odd))
        length_error = half * max(abs(error_r), abs(error_c), abs(error_tau))
        if (
            depth < DEEPEST
            and half > 1e-15
            and (
                damage_error > DAMAGE_TOLERANCE * max(half * part, damage_floor)
                or length_error > LENGTH_TOLERANCE * length_floor
                or _swings_round_axis(
                    _point(pieces, i, low), _point(pieces, i, high), (high - low) / (stop - start)
                )
            )
        ):
            depth += 1
            stack[depth] = low + half
            continue
        damage += half * part
        lengths[0] += half * s
        lengths[1] += half * s_r
        lengths[2] += half * s_c
        lengths[3] += half * s_tau
        low, depth = high, depth - 1
    return damage


@helper
def _active_weight(point: Vector, law: Tables, term: int) -> float:
    inside = law.border_slope[term] > 0 and _beyond_border(point, law, term) <= 0
    return 0.0 if inside else float(law.weights[term])


@kernel
def integrate_pieces(pieces: Floats, steps: int, law: Tables) -> tuple[Floats, Floats]:
    """The damage of each of `steps` equal parts of each piece, and S, S_r, S_c, S_τ in MPa."""
    damage = np.zeros(len(pieces) * steps)
    lengths, stack, cuts = np.zeros(4), np.empty(DEEPEST + 1), np.empty(MOST_CUTS)
    radial, circling, turning = _int(0), _int(1), _int(2)
    for index in range(len(damage)):
        i, step = divmod(index, steps)
        start, stop = step / steps, (step + 1) / steps
        count = _int(0)
        for term in range(3):
            repeats_first = term > 0 and law.border[term, 0] == law.border[0, 0]
            if law.border_slope[term] > 0 and not repeats_first:
                count = _crossings(pieces, i, start, stop, law, term, cuts, count)
            if term == 0 and law.crossing_damage > 0:
                for cut in range(count):
                    _, _, j, w = _locate(_point(pieces, i, cuts[cut]), law.u, law.static)
                    i_star = (1 - w) * law.i_star[j] + w * law.i_star[j + 1]
                    damage[index] += law.crossing_damage / i_star
        for _ in range(count + 1):
            end = stop
            for cut in range(count):
                if start < cuts[cut] < end:
                    end = cuts[cut]
            middle = _point(pieces, i, (start + end) / 2)
            weights = (
                _active_weight(middle, law, radial),
                _active_weight(middle, law, circling),
                _active_weight(middle, law, turning),
            )
            damage[index] += _integrate_span(pieces, i, start, end, law, weights, lengths, stack)
            start = end
    return damage, lengths
