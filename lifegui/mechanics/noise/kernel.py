"""Smoothing that keeps the corners of a load."""

from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import kernel, vector_helper

# In standard deviations. A corner of the load shows at every scale, and noise at one only.
_ALONE, _BELOW_ANOTHER = 5.5, 2.0
_f: Any = np.float32
_u: Any = np.uint64


@vector_helper
def _split(smooth: Any, detail: Any, n: int, lag: int) -> None:
    """Moves one scale from `smooth` to `detail`."""
    inner, b, c = detail[2 * lag :], smooth[lag:], smooth[2 * lag :]
    d, e = smooth[3 * lag :], smooth[4 * lag :]
    for i in range(n - 4 * lag):
        inner[i] = (smooth[i] + e[i] - _f(4) * (b[i] + d[i]) + _f(6) * c[i]) * _f(1 / 16)
    for near in range(2 * lag):
        for i in (near, n - 1 - near):
            total = 0.0
            for offset, weight in enumerate((1.0, -4.0, 6.0, -4.0, 1.0)):
                place = abs(i + (offset - 2) * lag)
                total += weight * smooth[_u(min(place, 2 * (n - 1) - place))]
            detail[i] = total / 16
    for i in range(n):
        smooth[i] -= detail[i]


@vector_helper
def _add_noise(detail: Any, deviation: Any, thresholds: Any, noise: Any, n: int) -> None:
    for i in range(n):
        is_load = abs(detail[i]) >= thresholds[i] * deviation
        noise[i] += _f(0) if is_load else detail[i]
        thresholds[i] = _f(_BELOW_ANOTHER) if is_load else _f(_ALONE)


@kernel
def shrink(values: Floats, start: int, stop: int, deviations: Floats, out: Floats) -> None:
    """Samples start to stop, less the details of an undecimated wavelet transform that are noise.

    A detail is a fourth difference, so cubics pass unchanged. The ends are continued by mirroring.
    """
    margin = 4 << len(deviations)
    tile = 16 * margin
    rows = np.empty((len(deviations) + 3, min(tile + 2 * margin, len(values))), np.float32)
    smooth, thresholds, noise = rows[-1], rows[-2], rows[-3]
    for first in range(start, stop, tile):
        lead, size = min(first, margin), min(tile, stop - first)
        part = values[first - lead : first + size + margin]
        n, scales, level = len(part), 0, part[0]
        for i in range(n):
            smooth[i], thresholds[i], noise[i] = part[i] - level, _ALONE, 0
        while scales < len(deviations) and 4 << scales < n:
            _split(smooth, rows[scales], n, 1 << scales)
            scales += 1
        for scale in range(scales - 1, -1, -1):
            _add_noise(rows[scale], _f(deviations[scale]), thresholds, noise, n)
        kept, own, target = part[lead:], noise[lead:], out[first:]
        for i in range(size):
            target[i] = kept[i] - own[i]
