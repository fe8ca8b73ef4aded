"""Drawing segments in proportion to their damage."""

from typing import Any

import numpy as np

from lifegui.mechanics.jit import kernel, vector_helper

_BLOCK = 512
_f: Any = np.float32


@kernel
def pick(damage: Any, count: int) -> tuple[Any, float]:
    """One segment from each of `count` equal shares of the damage; and its sum."""
    picked, sums = np.zeros(count, np.int64), np.zeros(len(damage) // _BLOCK + 2)
    for block in range(len(sums) - 1):
        sums[block + 1] = sums[block] + _sum(damage[block * _BLOCK : (block + 1) * _BLOCK])
    block = 0
    for share in range(count):
        # The golden ratio keeps the picks out of step with a periodic load.
        wanted = (share + (share * 0.6180339887 + 0.5) % 1) * sums[-1] / count
        while sums[block + 1] < wanted:
            block += 1
        running, i = sums[block], block * _BLOCK
        while i + 1 < min(len(damage), (block + 1) * _BLOCK) and running + damage[i] < wanted:
            running, i = running + damage[i], i + 1
        picked[share] = i
    return picked, sums[-1]


@vector_helper
def _sum(values: Any) -> float:
    total = _f(0)
    for i in range(len(values)):
        total += values[i]
    return total  # type: ignore[no-any-return]
