"""Taking movement smaller than a gate out of a stress path. Every sample keeps its place."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lifegui.mechanics.arrays import Components, Floats, read_only
from lifegui.mechanics.noise.level import Noise, noise_of
from lifegui.mechanics.progress import SILENT, in_order

GATE_OVER_NOISE = 4.0
# By scale, for noise of 1.
_DETAIL_OF_WHITE = (0.523, 0.388, 0.279, 0.197, 0.139, 0.099, 0.07, 0.05)
_CHUNK = 1 << 18


def noises(components: Components, load_range: float) -> list[Noise]:
    return [noise_of(values, load_range) for values in components]


def own_gate(found: Sequence[Noise]) -> float:
    return GATE_OVER_NOISE * max(noise.deviation for noise in found)


def _smooth(values: Floats, noise: Noise, out: Floats) -> None:
    from lifegui.mechanics.noise.kernel import shrink

    if not noise.deviation:
        out[:] = values
        return
    by_scale = [_DETAIL_OF_WHITE[0]] * round(math.log2(noise.lag)) + [*_DETAIL_OF_WHITE]
    deviations, values = noise.deviation * np.array(by_scale), read_only(values)
    _in_chunks(lambda start, stop: shrink(values, start, stop, deviations, out), len(values))


def _in_chunks(work: Callable[[int, int], None], count: int) -> None:
    starts = range(0, count, _CHUNK)
    list(in_order(lambda start: work(start, min(start + _CHUNK, count)), starts, SILENT))


def denoised(components: Components, gate: float | None = None) -> Components:
    """With no `gate` in MPa, it is found from the record, and a clean record is left as it is.

    Smoothing comes first: the corners that the gate keeps would otherwise be the noise's extremes.
    """
    from lifegui.mechanics.noise.chords_kernel import straighten

    found = noises(components, max(float(np.ptp(values)) for values in components))
    width = own_gate(found) if gate is None else gate
    if not width:
        return components
    found = [replace(n, deviation=min(n.deviation, width / GATE_OVER_NOISE)) for n in found]
    path = np.empty((3, len(components[0])))
    for each in zip(components, found, path, strict=True):
        _smooth(*each)
    # Chords cut inside a curve, so they get only the room that smoothing has not used.
    aside = width / 2 - max(noise.deviation for noise in found) / 2
    _in_chunks(lambda start, stop: straighten(path, start, stop, width, aside), path.shape[1] - 1)
    return path[0], path[1], path[2]
