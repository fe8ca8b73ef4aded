"""The quick way through a long, densely sampled record, and the checks that allow it."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.idd.kernel import integrate_pieces, intensity_table
from lifegui.mechanics.idd.law import Law
from lifegui.mechanics.idd.path import LoadPath
from lifegui.mechanics.idd.quick_kernel import (
    FIRST_ROW,
    ROW_SHIFT,
    ROWS,
    U_CELLS,
    pick,
    simpson,
    straight_pieces,
)
from lifegui.mechanics.sn import Line

_COARSEST = 0.15  # mean squared step over mean squared distance: 16 samples a cycle
_DOUBT = 0.25  # of the mean ΔD; Simpson's error on a smooth segment is a twentieth of its doubt
_TOLERANCE = 7e-4
_AUDITS = (64, 512, 4096)


@lru_cache(maxsize=4)
def _table(lines: tuple[Line, ...]) -> Any:
    """R_r/(s_e·∂s_e/∂s) over s_e² and u, which is the same at every static level."""
    squares = ((np.arange(ROWS + 1, dtype=np.int32) + FIRST_ROW) << ROW_SHIFT).view(np.float32)
    table = intensity_table(squares.astype(float), U_CELLS, Law(lines, 1.0, 1.0).tables)
    # Beyond the table, and beyond single precision, a NaN sends the chunk to the adaptive kernel.
    table[table > 1e25] = table[-4:] = np.nan
    return np.maximum(table, 1e-30).astype(np.float32).ravel()


def quick_damage(path: LoadPath, law: Law, start: int, stop: int) -> tuple[Floats, Floats] | None:
    """ΔD per segment and the lengths, or None if they cannot be shown to be within 0.1 %."""
    (x, y, t), level, tables = path.stretch(start, stop + 1), np.array(path.offset), law.tables
    damage, doubt, lengths, (total, distances, steps, squares, cubes) = simpson(
        x, y, t, level, tables.static, tables.gamma, tables.weights, _table(law.lines)
    )
    if not (0 < squares < _COARSEST * distances and 0 < total < math.inf):
        return None
    if cubes / steps > 4 * _COARSEST * distances / len(damage):  # jumps between dwells
        return None

    def exact(chosen: Any) -> Floats:
        return integrate_pieces(straight_pieces(x, y, t, level, chosen), 1, tables)[0]

    doubtful = np.flatnonzero(doubt > np.float32(_DOUBT * total / len(damage)))
    mended = exact(doubtful)
    total += mended.sum() - damage[doubtful].sum(dtype=float)
    damage[doubtful] = mended
    # The mean relative error of segments picked by their damage estimates that of the sum.
    for count in _AUDITS:
        chosen = pick(damage, total, count)
        errors = exact(chosen) / np.maximum(damage[chosen], 1e-37) - 1
        if abs(errors.sum() / count) + 2 * math.sqrt(errors @ errors) / count < _TOLERANCE:
            return damage, lengths
    return None
