"""Other views of one channel than its history."""

import numpy as np

from lifegui.mechanics.arrays import Floats

_LEVELS = 200
_LONGEST_SEGMENT = 8192


def power_spectrum(values: Floats, step: float) -> tuple[Floats, Floats]:
    """Welch's one-sided density: its area is the variance. Segments are an eighth of the record."""
    from scipy.signal import welch

    length = min(max(len(values) // 8, 64), _LONGEST_SEGMENT, len(values))
    frequencies, density = welch(values, 1 / step, nperseg=length)
    return frequencies[1:], density[1:]


def level_crossings(values: Floats) -> tuple[Floats, Floats]:
    """Levels across the range, and how often the channel rises through each."""
    low, high = float(values.min()), float(values.max())
    width = (high - low) / _LEVELS
    below = np.floor((values - low) / (width or 1) + 0.5).astype(int)  # levels under each sample
    rises = below[1:] > below[:-1]
    starts, ends = (np.bincount(at[rises], minlength=_LEVELS + 1) for at in (below[:-1], below[1:]))
    return low + width * (np.arange(_LEVELS) + 0.5), np.cumsum(starts - ends)[:-1].astype(float)
