"""Single-pass statistics of a long channel, with no temporary arrays."""

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import kernel, vector_helper
from lifegui.mechanics.vector_math import larger, smaller


@vector_helper
def _statistics(values: Floats, previous: float) -> tuple[float, float, float, float, float]:
    origin = low = high = values[0]
    total, squares, steps = 0.0, 0.0, (origin - previous) ** 2
    for i in range(len(values) - 1):
        value = values[i + 1]
        low, high = smaller(value, low), larger(value, high)
        total += value - origin
        squares += (value - origin) ** 2
        steps += (value - values[i]) ** 2
    count = len(values)
    variance = max(squares / count - (total / count) ** 2, 0.0)
    return low, high, origin + total / count, variance, steps / count


@kernel
def statistics(values: Floats, previous: float) -> tuple[float, float, float, float, float]:
    """The minimum, maximum, mean, variance and mean squared step."""
    return _statistics(values, previous)


@kernel
def block_statistics(values: Floats, blocks: int) -> Floats:
    """A row for each of the statistics, and a column per block."""
    table = np.zeros((5, blocks))
    for block in range(blocks):
        start, stop = block * len(values) // blocks, (block + 1) * len(values) // blocks
        for row, value in enumerate(_statistics(values[start:stop], values[max(start - 1, 0)])):
            table[row, block] = value
    return table


@kernel
def count_reversals(values: Floats, gate: float) -> int:
    """How often the signal turns back by more than `gate`."""
    low = high = values[0]
    direction = reversals = 0
    for value in values:
        low, high = min(low, value), max(high, value)
        if direction <= 0 and value - low > gate:
            reversals += direction != 0
            direction, high = 1, value
        elif direction >= 0 and high - value > gate:
            reversals += direction != 0
            direction, low = -1, value
    return reversals
