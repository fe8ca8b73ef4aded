"""Channels from NumPy arrays."""

from typing import Any

import numpy as np

from lifegui.errors import InputError
from lifegui.signals.readers import limits
from lifegui.signals.readers.grouping import Loose
from lifegui.signals.readers.text.headings import name_and_unit
from lifegui.signals.table import Channel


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
    limits.check("channels", len(columns))
    return [array_channel("", column) for column in columns]


def loose_channels(name: str, array: Any, unit: str = "") -> list[Loose]:
    """A named array of a container file. What is not a table of real numbers gives nothing."""
    array = np.squeeze(array)
    if array.dtype.names:
        return [
            loose
            for field in array.dtype.names
            for loose in loose_channels(f"{name}.{field}", array[field])
        ]
    if array.dtype.kind not in "fiu" or array.ndim not in (1, 2) or not array.size:
        return []
    channels = array_channels(array)
    last, stated = name_and_unit(name.rpartition(".")[2])
    return [
        Loose(
            Channel(
                last if len(channels) == 1 else f"{last} {n}", unit or stated, channel.values, name
            )
        )
        for n, channel in enumerate(channels, start=1)
    ]
