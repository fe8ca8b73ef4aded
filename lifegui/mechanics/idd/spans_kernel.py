"""Simpson's rule on a block of spans, each with a bound on its error.

A bound comes from the three nodes and from the span's shape, which tells what could lie between
them: the axis, a line's direction, a zero area's border, or a turn of the path.
"""

from typing import Any

import numpy as np

from lifegui.mechanics.idd.nodes_kernel import (
    CIRCLING,
    DA,
    DC,
    DT,
    GAUGE,
    I_STAR,
    INTENSITY,
    LINE,
    LOG_RATE,
    R_SQUARED,
    RADIAL,
    RATE,
    SPANS,
    TINY,
    TURNING,
    WORK_SIZE,
    C,
)  # fmt: skip
from lifegui.mechanics.jit import vector_helper
from lifegui.mechanics.vector_math import larger, smaller

(
    DAMAGE, ERROR, LENGTH_ERROR, S, S_R, S_C, S_TAU,
    _SPEED, _SWEEP, _BEND, _AXIS, _KINK, BLOCK_SIZE,
) = range(WORK_SIZE, WORK_SIZE + 13 * SPANS, SPANS)  # fmt: skip
RESULTS = 7
_f: Any = np.float32
UNKNOWN = _f(1e33)
_ROUNDING = _f(4e-6)  # of the gauge, and of the speed
_STILL = _f(1e-36)  # a squared speed below that of rounding in double precision
_MOST_HIDDEN = _f(10)  # what a span may add, over what its highest node would


@vector_helper
def _three(w: Any, at: int) -> Any:
    return w[at], w[at + SPANS], w[at + 2 * SPANS]


@vector_helper
def _simpson(f: Any) -> Any:
    return (f[0] + _f(4) * f[1] + f[2]) * _f(1 / 6)


@vector_helper
def _bow(f: Any) -> Any:
    return abs(f[0] - _f(2) * f[1] + f[2])


@vector_helper
def _most(f: Any) -> Any:
    return larger(f[0], larger(f[1], f[2]))


@vector_helper
def _least(f: Any) -> Any:
    return smaller(f[0], smaller(f[1], f[2]))


@vector_helper
def _norms(x: Any, y: Any, z: Any) -> Any:
    return (
        np.sqrt(x[0] * x[0] + y[0] * y[0] + z[0] * z[0]),
        np.sqrt(x[1] * x[1] + y[1] * y[1] + z[1] * z[1]),
        np.sqrt(x[2] * x[2] + y[2] * y[2] + z[2] * z[2]),
    )


@vector_helper
def _shapes(w: Any, last: Any) -> None:
    """The lengths, and the measures of each span's shape.

    _KINK is the range of LINE, if a line's own direction may lie within it.
    """
    for i in range(SPANS):
        d_r, d_c, d_tau = _three(w, RADIAL + i), _three(w, CIRCLING + i), _three(w, TURNING + i)
        speeds, c, r_squared = _norms(d_r, d_c, d_tau), _three(w, C + i), _three(w, R_SQUARED + i)
        w[S + i], w[S_R + i] = _simpson(speeds), _simpson(d_r)
        w[S_C + i], w[S_TAU + i] = _simpson(d_c), _simpson(d_tau)
        w[_SPEED + i] = speed = _most(speeds)
        start, end = c[0] * c[0] + r_squared[0], c[2] * c[2] + r_squared[2]
        w[_SWEEP + i] = smaller(
            speed * speed / (larger(start, end) + TINY), _f(100)
        )  # its angle, squared
        da, dt = w[DA + SPANS + i], w[DT + SPANS + i]
        # The directions swing near the axis and near the origin.
        to_axis = smaller((da * da + dt * dt) / (_least(r_squared) + TINY), _f(8))
        closest = _least((start, c[1] * c[1] + r_squared[1], end))
        to_origin = smaller(speed * speed / (_f(2) * closest + TINY), _f(8))
        nearness, circling, turning = larger(to_axis, to_origin), _most(d_c), _most(d_tau)
        w[_AXIS + i] = (circling + turning) * nearness * nearness * _f(1 / 160)
        swing = larger(circling, turning) * (to_axis * to_axis + _f(3) * to_origin * to_origin)
        bow = larger(_bow(d_r), larger(_bow(d_c), _bow(d_tau)))
        w[LENGTH_ERROR + i] = bow * _f(1 / 16) + swing * _f(1 / 400)
        line = _three(w, LINE + i)
        low, high = _least(line) - _bow(line) / _f(4), _most(line) + _bow(line) / _f(4)
        low, high = larger(low, _f(0)) + _f(1e-4), smaller(high, last) - _f(1e-4)
        w[_KINK + i] = high - low if np.floor(high) > np.floor(low) else _f(0)


@vector_helper
def _curves(w: Any) -> None:
    for i in range(SPANS):
        bend = _f(0)
        for row in (DC, DA, DT):
            v = _three(w, row + i)
            bend += (v[0] - v[1]) * (v[0] - v[1]) + (v[2] - v[1]) * (v[2] - v[1])
        share = smaller(bend / (w[_SPEED + i] * w[_SPEED + i] + _STILL), _f(3))
        w[_BEND + i] = np.sqrt(share * w[_SWEEP + i])  # the change of velocity, over the distance
        w[LENGTH_ERROR + i] += w[_SPEED + i] * share * share * _f(1 / 30)
        rate = _most(_three(w, RATE + i))
        share = smaller(bend / (rate * rate + _STILL), _f(3))
        w[_AXIS + i] += np.sqrt(bend * share) * share * _f(1 / 20)


@vector_helper
def _damage_rates(w: Any, i: int) -> Any:
    intensity, rate = _three(w, INTENSITY + i), _three(w, RATE + i)
    return intensity[0] * rate[0], intensity[1] * rate[1], intensity[2] * rate[2]


@vector_helper
def _damages(w: Any, law: Any) -> None:
    m, heaviest, unlike = law.steepest, law.heaviest, law.unlike
    innermost = smaller(law.borders[0], smaller(law.borders[1], law.borders[2]))
    for i in range(SPANS):
        intensity, rate = _three(w, INTENSITY + i), _three(w, RATE + i)
        logs, w[DAMAGE + i] = _three(w, LOG_RATE + i), _simpson(_damage_rates(w, i))
        top, slope = _most(rate), abs(logs[2] - logs[0])
        curved = _bow(logs) + m * (w[_SWEEP + i] * _f(1 / 32) + w[_BEND + i] * _f(1 / 32))
        change = abs(rate[2] - rate[0]) / (top + TINY)
        # The fourth derivative of exp(slope·x + curved·x²), which Simpson's error is 1/2880 of.
        fourth = slope * (slope + change) + _f(7) * (curved + _bow(rate) / (top + TINY))
        smooth = smaller(
            fourth * fourth * _f(1 / 2880) + (w[_SWEEP + i] / _f(8)) ** 2, _MOST_HIDDEN
        )
        kink = smaller(m * unlike * w[_KINK + i] * _f(1 / 24), _MOST_HIDDEN)
        corner = _bow(rate) * smaller(_bow(rate) / (_least(rate) + TINY), _f(1)) * _f(1 / 6)
        error = (
            top * (smooth + kink) + corner + heaviest * (w[_AXIS + i] + _ROUNDING * w[_SPEED + i])
        )
        is_outside = _most(_three(w, GAUGE + i)) > innermost
        w[ERROR + i] = _most(intensity) * error if is_outside else _f(0)


@vector_helper
def _up_to(f: Any, x: Any) -> Any:
    """The integral from 0 to x of the parabola through three values."""
    curve = f[0] - _f(2) * f[1] + f[2]
    return x * (f[0] + x * ((f[2] - f[0]) / _f(2) - curve + x * curve * _f(2 / 3)))


@vector_helper
def _border(w: Any, law: Any, border: Any, per_crossing: Any, has_corners: bool) -> None:
    """A span that may meet the border is in doubt by all that it could add.

    If it plainly crosses the only border, the doubt is just that of the place where it does.
    """
    heaviest, unlike, is_only = law.heaviest, law.unlike, law.has_one_border
    for i in range(SPANS):
        g, i_star = _three(w, GAUGE + i), _three(w, I_STAR + i)
        rounding, rise = _ROUNDING * border, abs(g[2] - g[0]) + TINY
        shape = w[_SWEEP + i] * _f(1 / 16) + w[_BEND + i] * _f(1 / 4)
        margin = _bow(g) / _f(2) + _most(g) * (shape + unlike * w[_KINK + i] / _f(2))
        is_one_way = rise > _f(4) * margin + rounding
        reach = rounding + (_f(0) if is_one_way else margin)
        is_near = _least(g) - reach <= border <= _most(g) + reach
        outside = _f(g[0] > border), _f(g[1] > border), _f(g[2] > border)
        is_placed = is_only & is_one_way & (outside[0] != outside[2])

        is_early = outside[0] != outside[1]
        end, i_end = (g[0], i_star[0]) if is_early else (g[2], i_star[2])
        from_middle = smaller(abs(border - g[1]) / (abs(end - g[1]) + TINY), _f(1)) / _f(2)
        x = _f(0.5) - from_middle if is_early else _f(0.5) + from_middle
        f = _damage_rates(w, i)
        before = _up_to(f, x)
        part = before if outside[0] else _simpson(f) - before
        whole = _simpson((f[0] * outside[0], f[1] * outside[1], f[2] * outside[2]))
        damage = (part if is_placed else whole) if is_only else w[DAMAGE + i]

        slope = abs(w[LOG_RATE + i + 2 * SPANS] - w[LOG_RATE + i])
        slack = margin / (_f(2) * rise) if is_placed else _f(0.5)
        slack += smaller(rounding / rise, _f(1e3))
        jump = _most(_three(w, INTENSITY + i)) * heaviest * w[_SPEED + i] * slack
        jump += _most(f) * smaller(slope, _f(9)) ** 3 * _f(1 / 200) + _bow(f) * _f(1 / 32)

        there = i_star[1] + _f(2) * from_middle * (i_end - i_star[1])
        each = per_crossing / there
        unsure = (_most(i_star) - _least(i_star)) * (_f(1) if w[_KINK + i] else _f(2) * slack)
        doubt = (unsure + _bow(i_star)) / there if is_one_way else _f(2)
        crossings = abs(outside[0] - outside[1]) + abs(outside[1] - outside[2])
        w[DAMAGE + i] = damage + crossings * each
        w[ERROR + i] += jump + doubt * each if is_near else _f(0)
        # With an end just on the border, this span and the next may both count a crossing, or none.
        is_on = smaller(abs(g[0] - border), abs(g[2] - border)) <= rounding
        w[ERROR + i] += each if is_on else _f(0)
        w[ERROR + i] = UNKNOWN if is_on and has_corners else w[ERROR + i]


@vector_helper
def assess(w: Any, law: Any, is_curved: bool, is_whole: bool) -> None:
    """From the nodes' rows, the RESULTS rows that start at DAMAGE. Whole spans are segments."""
    _shapes(w, _f(len(law.lines) - 1))
    if is_curved:
        _curves(w)
    _damages(w, law)
    g_r, g_c, g_tau = law.borders
    for term in range(3):
        border = law.borders[term]
        if border > 0 and not (term > 0 and border == g_r) and not (term == 2 and g_tau == g_c):
            per_crossing = law.per_crossing if term == 0 else _f(0)
            _border(w, law, border, per_crossing, is_whole and per_crossing > 0)
