"""Single-pass statistics of a long channel, with no temporary arrays."""

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import kernel


@kernel
def block_statistics(values: Floats, blocks: int) -> Floats:
    """Rows of minimum, maximum, mean, variance and mean squared step; a column per block."""
    table = np.zeros((5, blocks))
    for block in range(blocks):
        start, stop = block * len(values) // blocks, (block + 1) * len(values) // blocks
        origin = low = high = values[start]
        previous = values[max(start - 1, 0)]
        total = squares = steps = 0.0
        for value in values[start:stop]:
            low, high = min(low, value), max(high, value)
            total += value - origin
            squares += (value - origin) ** 2
            steps += (value - previous) ** 2
            previous = value
        count = stop - start
        table[0, block], table[1, block] = low, high
        table[2, block] = origin + total / count
        table[3, block] = max(squares / count - (total / count) ** 2, 0.0)
        table[4, block] = steps / count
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
