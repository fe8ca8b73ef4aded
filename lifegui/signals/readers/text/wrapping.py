"""Telling one channel wrapped over several columns from several channels."""

import re

import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats

_LEAST_COLUMNS = 3


def _runs_on(rows: Floats) -> bool:
    """Whether the values go on smoothly along each row and into the next, but not down a column."""
    if len(rows) < 4 or not np.isfinite(rows).all() or np.abs(rows).max() > 1e100:
        return False
    along, down = np.abs(np.diff(rows, axis=1)).mean(), np.abs(np.diff(rows, axis=0)).mean()
    into_next = np.abs(rows[1:, 0] - rows[:-1, -1]).mean()
    return bool(max(along, into_next) < 0.6 * down and into_next < 2 * along)


def is_wrapped(parts: list[Floats], preamble: str) -> bool:
    """For a table with no names. Only a count in its header, or a short last row, is proof."""
    width = parts[0].shape[1]
    if width < _LEAST_COLUMNS or any(part.shape[1] != width for part in parts[:-1]):
        return False
    count, rows = sum(part.size for part in parts), sum(map(len, parts))
    stated = set(re.findall(r"(?<![\d.])\d+(?![\d.])", preamble))
    runs_on = _runs_on(parts[0][:2000])
    ends_short = parts[-1].shape[1] < width and len(parts[-1]) == 1
    counted = str(count) in stated and str(rows) not in stated
    if (counted and (count > 100 or ends_short)) or (runs_on and (ends_short or counted)):
        return True
    if runs_on:
        raise InputError(
            f"the table can be read two ways: as {width} channels, or as one that runs on from row "
            "to row. Set wrapped = true or wrapped = false under [history]."
        )
    return False
