"""The counting loops."""

import math
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.jit import kernel

_u: Any = np.uint64  # an unsigned index needs no check for a negative one
Weights = tuple[float, float, float]


@kernel
def reversals(values: Floats) -> tuple[Indices, Floats]:
    """The places and values of the turns, with both ends. A hold is placed at its first sample."""
    places, peaks = np.empty(len(values) + 1, np.int64), np.empty(len(values) + 1)
    places[0] = last = direction = 0
    peaks[0] = previous = values[0]
    for i, value in enumerate(values):
        step, previous = int(value > previous) - int(value < previous), value
        if step != 0:
            last += step != direction  # no branch: turns are too irregular to predict
            places[_u(last)], peaks[_u(last)], direction = i, value, step
    return places[: last + 1], peaks[: last + 1]


@kernel
def from_the_end(values: Floats, places: Indices) -> Indices:
    """The places that `reversals` would find in the values turned round."""
    turned = np.empty_like(places)
    for index, place in enumerate(places):
        while place + 1 < len(values) and values[_u(place + 1)] == values[_u(place)]:
            place += 1
        turned[len(places) - 1 - index] = len(values) - 1 - place
    return turned


@kernel
def peaks_of_sum(x: Floats, y: Floats, z: Floats, weights: Weights) -> Floats:
    """The reversals of `weighted_sum`, without storing the sum."""
    peaks, last, direction = np.empty(len(x) + 1), 0, 0
    peaks[0] = previous = weights[0] * x[0] + weights[1] * y[0] + weights[2] * z[0]
    for i in range(len(x)):
        value = weights[0] * x[i] + weights[1] * y[i] + weights[2] * z[i]
        step, previous = int(value > previous) - int(value < previous), value
        if step != 0:
            last += step != direction
            peaks[_u(last)], direction = value, step
    return peaks[: last + 1]


@kernel
def gated(peaks: Floats, gate: float) -> Indices:
    """Which of a list of reversals remain when swings up to `gate` are dropped. Keeps both ends."""
    kept = np.zeros(len(peaks) + 1, np.int64)
    last = direction = 0
    for i in range(1, len(peaks)):
        swing = peaks[i] - peaks[kept[last]]
        if swing * direction > 0:
            kept[last] = i
        elif abs(swing) > gate:
            last += 1
            kept[last], direction = i, 1 if swing > 0 else -1
    if kept[last] != len(peaks) - 1:
        last += 1
        kept[last] = len(peaks) - 1
    return kept[: last + 1]


@kernel
def pair_up(
    peaks: Floats, places: Indices, halves: bool
) -> tuple[Indices, Indices, Indices, Floats, Floats, Floats]:
    """ASTM E1049, 5.4.4 with `halves`, else 5.4.5 on peaks that start and end at the highest.

    Gives the places of each cycle's two reversals and of the one that closes it, and its count,
    range and mean.
    """
    first, second = np.empty(len(peaks), np.int64), np.empty(len(peaks), np.int64)
    closer, counts = np.empty(len(peaks), np.int64), np.empty(len(peaks))
    stack = np.empty(len(peaks), np.int64)
    bottom = top = found = 0
    for i in range(len(peaks)):
        while top - bottom >= 2:
            a, b = stack[_u(top - 2)], stack[_u(top - 1)]
            older, newer = peaks[_u(a)], peaks[_u(b)]
            if math.copysign(1.0, older - newer) * (peaks[i] - older) < 0:
                break
            first[found], second[found] = a, b
            if halves and top - bottom == 2:
                closer[found], counts[found] = b, 0.5
                bottom += 1
            else:
                closer[found], counts[found] = i, 1.0
                top -= 2
            found += 1
        stack[top] = i
        top += 1
    for place in range(bottom, top - 1):
        first[found], second[found] = stack[place], stack[place + 1]
        closer[found], counts[found] = stack[place + 1], 0.5
        found += 1
    ranges, means = np.empty(found), np.empty(found)
    for i in range(found):
        a, b = first[i], second[i]
        ranges[i], means[i] = abs(peaks[a] - peaks[b]), (peaks[a] + peaks[b]) / 2
        first[i], second[i], closer[i] = places[a], places[b], places[closer[i]]
    return first[:found], second[:found], closer[:found], counts[:found], ranges, means


@kernel
def weighted_sum(x: Floats, y: Floats, z: Floats, weights: Weights) -> Floats:
    total: Floats = weights[0] * x + weights[1] * y + weights[2] * z
    return total


@kernel
def two_sums(
    x: Floats, y: Floats, z: Floats, first: Weights, second: Weights
) -> tuple[Floats, Floats]:
    one, other = np.empty(len(x)), np.empty(len(x))
    for i in range(len(x)):
        one[i] = first[0] * x[i] + first[1] * y[i] + first[2] * z[i]
        other[i] = second[0] * x[i] + second[1] * y[i] + second[2] * z[i]
    return one, other


@kernel
def wrapped(indices: Indices, length: int) -> Indices:
    """Indices in the record or its next repetition, as indices in the record."""
    return indices - length * (indices >= length)
