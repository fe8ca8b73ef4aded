"""How much noise a channel has, from a few thousand places in it.

Differences of high order cancel a smooth load and leave the noise. Noise gives the same estimate
at several orders and spacings. A tone, a list of peaks or a coarse load does not, and has none.
"""

import math
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from lifegui.mechanics.arrays import Floats

_PLACES = 600
_FEWEST_SAMPLES = 48
_ALIKE = 1.25
_LAGS = (1, 2, 4, 8, 16)
_LARGEST = 0.02  # of the load's range: anything larger is load
_LOWER_THIRD_OF_NORMAL = 0.4307  # of the size of a normal variable


@dataclass(frozen=True)
class Noise:
    """Its standard deviation, and the samples over which it forgets itself."""

    deviation: float = 0.0
    lag: int = 1
    share_of_path: float = 0.0  # of the channel's travel


def _deviation(values: Floats, places: Floats, order: int, lag: int, resolution: float) -> float:
    first = (places * (len(values) - order * lag)).astype(np.int64)
    weights = [(-1) ** i * math.comb(order, i) for i in range(order + 1)]
    windows = values[first[:, None] + lag * np.arange(order + 1)]
    sizes = np.sort(np.abs(windows @ weights)) / math.sqrt(math.comb(2 * order, order))
    sums, deviation = np.cumsum(sizes**2), float(sizes[len(sizes) // 3]) / _LOWER_THIRD_OF_NORMAL
    for _ in range(5):  # the RMS, less the load's own corners
        kept = max(int(np.searchsorted(sizes, max(3.2 * deviation, resolution), "right")), 1)
        deviation = math.sqrt(sums[kept - 1] / kept)
    return deviation


def _turns_like_noise(steps: Floats) -> bool:
    """Noise turns at two samples in three, a list of peaks at all, and clean ramps at none."""
    if not steps[:, :-1][steps[:, 1:] != 0].any():  # each value is held for several samples
        moves, row = steps[steps != 0], np.nonzero(steps)[0]
        turned = (moves[1:] * moves[:-1] < 0)[row[1:] == row[:-1]]
        return bool(len(turned) and 0.05 < turned.mean() < 0.85)
    turns = np.mean(steps[:, 1:] * steps[:, :-1] < 0)
    return bool(turns < 0.85 and (turns > 0.05 or np.mean(steps == 0) < 0.1))


def _spread(count: int) -> Floats:
    return (np.arange(count) + np.arange(count) * 0.6180339887 % 1) / count


def noise_of(values: Floats, load_range: float) -> Noise:
    """`load_range` is the widest range among the channels that are measured together."""
    if len(values) < _FEWEST_SAMPLES or values.strides == (0,):
        return Noise()
    found = _noise_at(values, _spread(min(len(values), _PLACES)), load_range)
    # A rig that stands idle for most of the record may be quieter then than under load.
    places = _spread(min(len(values), 8 * _PLACES))
    levels = values[(places * (len(values) - 8)).astype(np.int64)]
    loaded = places[np.abs(levels - np.median(levels[::8])) > 4 * _LARGEST * load_range]
    if not _PLACES / 4 < len(loaded) < len(places) / 2:
        return found
    under_load = _noise_at(values, loaded[:: len(loaded) // _PLACES + 1], load_range)
    return under_load if under_load.deviation > _ALIKE * found.deviation else found


def _noise_at(values: Floats, places: Floats, load_range: float) -> Noise:
    """`places` are shares of the record's length."""
    windows = values[(places * (len(values) - 8)).astype(np.int64)[:, None] + np.arange(9)]
    steps = np.diff(windows)
    moves = steps.any(axis=1)  # where a channel is exactly steady, no sensor was read
    places, steps, levels = places[moves], steps[moves], windows[moves].mean(axis=1)
    if len(places) < _FEWEST_SAMPLES / 2 or not _turns_like_noise(steps):
        return Noise()
    outermost = places[np.argsort(np.abs(levels - levels.mean()))[-(len(places) // 4) :]]
    resolution = float(np.abs(steps[steps != 0]).min())  # the converter's, if it is coarse
    deviation_at = partial(_deviation, values, resolution=resolution * (np.mean(steps == 0) > 0.1))
    alike = _ALIKE + 3 / math.sqrt(len(places))

    def is_noise(lag: int, *found: float) -> bool:
        """It must be no larger at high stress: quiet running between bursts is load."""
        return (
            1e-7 * load_range < max(found) <= alike * min(found)
            and found[0] <= _LARGEST * load_range
            and min(deviation_at(outermost, order, lag) for order in (3, 4)) <= alike**2 * found[0]
        )

    @cache
    def at(lag: int) -> float:
        return deviation_at(places, 4, lag)

    deviation, lag = at(1) * is_noise(1, at(1), deviation_at(places, 8, 1)), 1
    # A filter ahead of the converter hides noise from neighbouring samples.
    for wider in (lag for lag in _LAGS if len(values) >= _FEWEST_SAMPLES * lag):
        if at(wider) > _LARGEST * load_range:
            break
        if alike * deviation < at(wider) >= at(2 * wider) / alike:
            found = [at(times * wider) for times in (1, 2, 3)]
            if is_noise(wider, *found):
                deviation, lag = float(np.median(found)), wider
    return Noise(deviation, lag, min(1.13 * deviation / lag / float(np.abs(steps).mean()), 1.0))
