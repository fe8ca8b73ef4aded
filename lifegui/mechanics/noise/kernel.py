"""The loops that take noise out."""

import math

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import helper, kernel

Vector = tuple[float, float, float]
# In standard deviations. A corner of the load shows at every scale, and noise at one only.
_ALONE, _BELOW_ANOTHER = 5.5, 2.0


@kernel
def shrunk(values: Floats, deviations: Floats) -> Floats:
    """An undecimated wavelet transform, less the details that noise explains at each scale.

    A detail is a fourth difference, so cubics pass unchanged. The ends are continued by mirroring.
    """
    n = len(values)
    smooth, details = values.copy(), np.zeros((len(deviations), n))
    for scale, detail in enumerate(details):
        lag = 1 << scale
        if 4 * lag >= n:
            break
        inner = detail[2 * lag : n - 2 * lag]
        a, b, c = smooth[: n - 4 * lag], smooth[lag : n - 3 * lag], smooth[2 * lag : n - 2 * lag]
        d, e = smooth[3 * lag : n - lag], smooth[4 * lag :]
        for i in range(len(inner)):
            inner[i] = (a[i] + e[i] - 4 * (b[i] + d[i]) + 6 * c[i]) / 16
        for near in range(2 * lag):
            for i in (near, n - 1 - near):
                for offset, weight in enumerate((1.0, -4.0, 6.0, -4.0, 1.0)):
                    place = abs(i + (offset - 2) * lag)
                    detail[i] += weight / 16 * smooth[min(place, 2 * (n - 1) - place)]
        for i in range(n):
            smooth[i] -= detail[i]
    thresholds = np.full(n, _ALONE)
    for scale in range(len(deviations) - 1, -1, -1):
        detail, deviation = details[scale], deviations[scale]
        for i in range(n):
            is_load = abs(detail[i]) >= thresholds[i] * deviation
            smooth[i] += detail[i] if is_load else 0.0
            thresholds[i] = _BELOW_ANOTHER if is_load else _ALONE
    return smooth


@helper
def _chord(path: Floats, first: int, last: int) -> tuple[Vector, float]:
    """Its direction and length."""
    a, b, c = (
        path[0, last] - path[0, first],
        path[1, last] - path[1, first],
        path[2, last] - path[2, first],
    )
    length = math.sqrt(a * a + b * b + c * c)
    scale = 1 / length if length > 0 else 0.0
    return (a * scale, b * scale, c * scale), length


@helper
def _corner(path: Floats, first: int, last: int, gate: float, aside: float, along: Floats) -> int:
    """The sample at which the path leaves its chord or turns back on it, or −1. Fills `along`."""
    direction, length = _chord(path, first, last)
    farthest, corner = aside * aside, -1
    ahead, leader, deepest, turn = 0.0, first, gate, -1
    for i in range(first + 1, last):
        a, b, c = (
            path[0, i] - path[0, first],
            path[1, i] - path[1, first],
            path[2, i] - path[2, first],
        )
        onward = a * direction[0] + b * direction[1] + c * direction[2]
        along[i] = within = min(max(onward, 0.0), length)
        off = a * a + b * b + c * c - within * (2 * onward - within)
        if off > farthest:
            farthest, corner = off, i
        if onward > ahead:
            ahead, leader = onward, i
        elif ahead - onward > deepest:
            deepest, turn = ahead - onward, leader if leader > first else i
    return corner if corner >= 0 else turn


@kernel
def straighten(path: Floats, start: int, stop: int, gate: float, aside: float) -> None:
    """Douglas and Peucker's simplification of samples start to stop, backward moves included.

    The path may turn back by `gate` and leave a chord by `aside`. The samples between two corners
    are moved onto their chord, where they only go forward.
    """
    path = path[:, start : stop + 1]
    along, stack = np.zeros(path.shape[1]), np.empty(path.shape[1], np.int64)
    stack[0], depth, first = path.shape[1] - 1, 0, 0
    while depth >= 0:
        last = stack[depth]
        corner = _corner(path, first, last, gate, aside, along)
        if corner >= 0:
            depth += 1
            stack[depth] = corner
            continue
        direction, behind = _chord(path, first, last)
        for i in range(last - 1, first, -1):
            path[0, i] = behind = min(behind, along[i])
        ahead = 0.0
        for i in range(first + 1, last):
            ahead = max(ahead, along[i])
            onward = (ahead + path[0, i]) / 2
            for row in range(3):
                path[row, i] = path[row, first] + onward * direction[row]
        first, depth = last, depth - 1
