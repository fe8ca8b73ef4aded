"""One pass over a channel for all that its overview needs."""

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import kernel


@kernel
def block_extremes(values: Floats, block: int, ends: Floats) -> tuple[int, float, float]:
    """Fill the two rows of `ends`. Gives the count, sum and sum of squares of what is finite."""
    count, total, squares = 0, 0.0, 0.0
    for index in range(ends.shape[1]):
        low, high = np.inf, -np.inf
        for value in values[index * block : (index + 1) * block]:
            if value - value == 0:
                low, high = min(low, value), max(high, value)
                count, total, squares = count + 1, total + value, squares + value * value
        ends[0, index], ends[1, index] = low, high
    return count, total, squares
