"""One pass over a channel for all that its overview needs."""

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.jit import helper, kernel, vector_helper
from lifegui.mechanics.vector_math import larger, smaller

_EXPONENT = 0x7FF << 52


@helper
def _is_finite(bits: Indices) -> bool:
    """On the bits, which is quicker than np.isfinite."""
    gaps = 0
    for i in range(len(bits)):
        gaps += bits[i] & _EXPONENT == _EXPONENT
    return gaps == 0


@vector_helper
def _of_finite(values: Floats) -> tuple[float, float, float, float]:
    low = high = values[0]
    total = squares = 0.0
    for i in range(len(values)):
        low, high = smaller(low, values[i]), larger(high, values[i])
        total, squares = total + values[i], squares + values[i] * values[i]
    return low, high, total, squares


@kernel
def block_extremes(values: Floats, block: int, ends: Floats) -> tuple[int, float, float]:
    """Fill the two rows of `ends`. Gives the count, sum and sum of squares of what is finite."""
    count, total, squares = 0, 0.0, 0.0
    bits, kept = values.view(np.int64), np.empty(block)
    for index in range(ends.shape[1]):
        start, stop = index * block, min((index + 1) * block, len(values))
        if _is_finite(bits[start:stop]):
            size, found = stop - start, _of_finite(values[start:stop])
        else:
            size = 0
            for i in range(start, stop):
                kept[size] = values[i]
                size += np.isfinite(values[i])
            found = _of_finite(kept[:size]) if size else (np.inf, -np.inf, 0.0, 0.0)
        ends[0, index], ends[1, index] = found[:2]
        count, total, squares = count + size, total + found[2], squares + found[3]
    return count, total, squares
