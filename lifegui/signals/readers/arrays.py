"""Channels from NumPy arrays."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lifegui.errors import InputError
from lifegui.signals import units
from lifegui.signals.readers import limits
from lifegui.signals.readers.grouping import Loose
from lifegui.signals.readers.text.headings import name_and_unit
from lifegui.signals.roles import role_named
from lifegui.signals.table import Channel

_LAST_PART = re.compile(r"(?:\[[^\]]*\]|\([^)]*\)|[^.])+")  # a unit such as [N.m] is kept whole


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


def _for_each(texts: Sequence[str], count: int, name: str) -> Sequence[str]:
    """One unit for all the columns, or one for each."""
    if len(texts) == 1 and count > 1 and len(parts := re.split(r"\s*[,;]\s*", texts[0])) > 1:
        texts = parts
    if len(texts) not in (0, 1, count):
        raise InputError(
            f"'{name}' has {count} columns, but {len(texts)} units. Save one unit for each column."
        )
    return texts if len(texts) == count else [*texts, ""][:1] * count


def loose_channels(
    name: str, array: Any, stated: Sequence[str] = (), names: Sequence[str] = ()
) -> list[Loose]:
    """A named array of a container file, with its columns' `stated` units and `names`.

    What is not a table of real numbers gives nothing.
    """
    array = np.squeeze(array)
    if fields := array.dtype.names:
        pairs = zip(fields, _for_each(stated, len(fields), name), strict=True)
        is_complex = {*fields} in ({"real", "imag"}, {"r", "i"})
        found = (loose_channels(f"{name}.{field}", array[field], [unit]) for field, unit in pairs)
        return [] if is_complex else [loose for part in found for loose in part]
    if array.dtype.kind not in "fiu" or array.ndim not in (1, 2) or not array.size:
        return []
    is_named = array.ndim == 2 and 1 < len(names) == array.shape[1] <= limits.MOST["channels"]
    channels = [array_channel("", each) for each in array.T] if is_named else array_channels(array)
    columns = [channel.values for channel in channels]
    last, own = name_and_unit(_LAST_PART.findall(name)[-1] if name.strip(".") else name)
    headings = [
        (last if len(columns) == 1 else f"{last} {n + 1}", own) for n in range(len(columns))
    ]
    if len(names) == len(columns):
        headings = [name_and_unit(text) for text in names]
    return [
        Loose(Channel(title, units.agreed(unit, in_title), values, name))
        for (title, in_title), unit, values in zip(
            headings, _for_each(stated, len(columns), name), columns, strict=True
        )
    ]


def units_beside(
    name: str, texts: Mapping[str, Sequence[str]], arrays: Sequence[str]
) -> Sequence[str]:
    """An array's units, from the `texts` that lie in one group with it and the other `arrays`."""
    folded = {key.casefold(): value for key, value in texts.items()}
    for pattern in ("{}_unit", "{}_units", "{}unit", "{}units", "unit_{}", "units_{}"):
        if own := folded.get(pattern.format(name.casefold())):
            return own
    shared = folded.get("units") or folded.get("unit") or ()
    loads = [
        each for each in arrays if role_named(name_and_unit(each)[0]) != "time" and each != "t"
    ]
    if not shared or name not in loads:
        return ()
    if len(loads) == 1 or len(shared) == 1:
        return shared
    # A file does not keep its arrays in order, so nobody can tell which unit is whose.
    return [units.agreed(*shared)]


def skipped_objects(names: Sequence[str]) -> list[str]:
    advice = "Save its columns as plain arrays, or use writetable."
    return [
        f"'{name}' is a MATLAB object or is sparse, and was not read. {advice}"
        for name in names[:5]
    ]
