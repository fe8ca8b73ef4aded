"""NumPy's .npy files, mapped into memory and never unpickled."""

from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np

from lifegui.errors import InputError
from lifegui.signals.readers.headings import name_and_unit
from lifegui.signals.table import Channel, Table

MAGIC = b"\x93NUMPY"


def array_channel(heading: str, values: Any) -> Channel:
    """A channel from anything that NumPy takes as a list of real numbers."""
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.empty((0, 0))
    if array.ndim != 1 or array.dtype.kind not in "fiu" or not len(array):
        raise InputError("must be a one-dimensional array of real numbers, and not empty.")
    array = array.astype(float, copy=False)
    if np.ma.is_masked(values):
        array = np.where(np.ma.getmaskarray(values), np.nan, array)
    return Channel(*name_and_unit(heading), array, heading)


def array_channels(array: Any) -> list[Channel]:
    """The columns of a plain or structured array. The longer axis is time."""
    if array.dtype.names:
        return [array_channel(name, array[name].ravel()) for name in array.dtype.names]
    if array.ndim not in (1, 2) or not array.size:
        raise InputError(
            f"the array's shape is {array.shape}. Save a row per sample and a column per channel."
        )
    columns = array.reshape(len(array), -1).T
    if len(columns) > max(len(array), 4):
        columns = array
    return [array_channel("", column) for column in columns]


def read(path: Path) -> Table:
    try:
        array = np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, OSError, EOFError, SyntaxError, TokenError, TypeError) as error:
        raise InputError(
            f"not a whole .npy file of numbers ({error}). Save it again with numpy.save."
        ) from None
    return Table(tuple(array_channels(array)))
