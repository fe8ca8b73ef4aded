"""Taking movement smaller than a gate out of a stress path. Every sample keeps its place."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifegui.mechanics.arrays import Components, Floats, read_only
from lifegui.mechanics.noise.level import Noise, noise_of
from lifegui.mechanics.progress import SILENT, in_order

GATE_OVER_NOISE = 4.0
_DETAIL_OF_WHITE = (
    0.523,
    0.388,
    0.279,
    0.197,
    0.139,
    0.099,
    0.07,
    0.05,
)  # by scale, for noise of 1
_BLOCK, _CHUNK = 1 << 11, 1 << 15


def noises(components: Components, load_range: float) -> list[Noise]:
    return [noise_of(values, load_range) for values in components]


def own_gate(found: Sequence[Noise]) -> float:
    return GATE_OVER_NOISE * max(noise.deviation for noise in found)


def _smoothed(values: Floats, noise: Noise) -> Floats:
    from lifegui.mechanics.noise.kernel import shrunk

    if not noise.deviation:
        return values
    by_scale = [_DETAIL_OF_WHITE[0]] * round(math.log2(noise.lag)) + [*_DETAIL_OF_WHITE]
    deviations = noise.deviation * np.array(by_scale)
    margin = 4 << len(deviations)

    def work(start: int) -> Floats:
        lead = min(start, margin)
        part = shrunk(read_only(values[start - lead : start + _CHUNK + margin]), deviations)
        return part[lead : lead + _CHUNK]

    return np.concatenate(list(in_order(work, range(0, len(values), _CHUNK), SILENT)))


def denoised(components: Components, gate: float | None = None) -> Components:
    """With no `gate` in MPa, it is found from the record, and a clean record is left as it is.

    Smoothing comes first: the corners that the gate keeps would otherwise be the noise's extremes.
    """
    from lifegui.mechanics.noise.kernel import straighten

    found = noises(components, max(float(np.ptp(values)) for values in components))
    width = own_gate(found) if gate is None else gate
    if not width:
        return components
    found = [replace(n, deviation=min(n.deviation, width / GATE_OVER_NOISE)) for n in found]
    path = np.array([_smoothed(*pair) for pair in zip(components, found, strict=True)], float)
    # Chords cut inside a curve, so they get only the room that smoothing has not used.
    aside, last = width / 2 - max(noise.deviation for noise in found) / 2, path.shape[1] - 1

    def work(start: int) -> None:
        for block in range(start, min(start + _CHUNK, last), _BLOCK):
            straighten(path, block, min(block + _BLOCK, last), width, aside)

    for _ in in_order(work, range(0, last, _CHUNK), SILENT):
        pass
    return path[0], path[1], path[2]
