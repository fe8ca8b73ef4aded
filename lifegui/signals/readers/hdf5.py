"""Plain HDF5, netCDF 4 and MATLAB 7.3. Links and outside storage are never followed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals import units
from lifegui.signals.readers import limits
from lifegui.signals.readers.arrays import loose_channels, skipped_objects, units_beside
from lifegui.signals.readers.binary import label
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import ReadOptions, Table

_UNITS = ("units", "unit", "unit_string", "unit_names", "column_units")
_NAMES = ("columns", "column_names", "channel_names", "channels", "names", "labels")
_MISSING = ("_fillvalue", "missing_value")
_DOUBTFUL_SCALES, _DOUBTFUL_OFFSETS = (
    ("scale", "gain", "slope", "scaling_factor"),
    ("offset", "intercept"),
)
_RATES = ("sample_rate", "sampling_rate", "samplerate", "sampling_frequency", "fs")
_STEPS = ("wf_increment", "dt", "delta_t", "time_step")
_STARTS = ("wf_start_offset", "t0", "start_time")
_MATLAB_NUMBERS = re.compile(r"|double|single|u?int\d+|logical")
_LONGEST_TEXT, _DEEPEST = 1 << 16, 32


def _attributes(item: Any) -> dict[str, Any]:
    return {key.casefold(): np.ravel(item.attrs[key]) for key in item.attrs}


def _texts(values: Any) -> list[str]:
    return [label(each) if isinstance(each, bytes) else str(each) for each in np.ravel(values)]


def _first(attributes: dict[str, Any], keys: tuple[str, ...], kinds: str = "SUOfiu") -> Any:
    fitting = (attributes[key] for key in keys if key in attributes)
    return next(
        (values for values in fitting if values.size and values.dtype.kind in kinds), np.empty(0)
    )


def _numbers(attributes: dict[str, Any], keys: tuple[str, ...]) -> Any:
    values = _first(attributes, keys)
    try:
        return values.astype(float)
    except ValueError:
        return np.empty(0)


def _matlab_class(item: Any) -> str:
    return "".join(_texts(item.attrs.get("MATLAB_class", [])))


def _members(group: h5py.Group) -> dict[str, Any]:
    """Without MATLAB's #refs# and #subsystem#, and the indexes of PyTables."""
    own = (name for name in group if isinstance(group.get(name, getlink=True), h5py.HardLink))
    items = {name: group[name] for name in own if not name.startswith(("#", "_i_"))}
    return {name: item for name, item in items.items() if _is_inside(item)}


def _is_inside(item: Any) -> bool:
    return not isinstance(item, h5py.Dataset) or not (item.external or item.is_virtual)


def _text_of(item: Any) -> list[str]:
    if not isinstance(item, h5py.Dataset) or not 0 < (item.size or 0) <= _LONGEST_TEXT:
        return []
    if _matlab_class(item) == "char" and "MATLAB_empty" not in item.attrs:
        return ["".join(map(chr, row)).strip() for row in np.atleast_2d(item[()]).T]
    return _texts(item[()]) if h5py.check_string_dtype(item.dtype) else []


def _is_data(item: Any) -> bool:
    return (
        isinstance(item, h5py.Dataset)
        and (item.size or 0) > 1
        and item.dtype.kind in "fiuV"
        and "MATLAB_empty" not in item.attrs
        and _MATLAB_NUMBERS.fullmatch(_matlab_class(item)) is not None
        and "not a netCDF variable" not in str(item.attrs.get("NAME"))
    )


@dataclass(frozen=True, eq=False)
class _Array:
    """A dataset, with what its group says of it."""

    path: str
    dataset: h5py.Dataset
    inherited: dict[str, Any]
    units: list[str]
    names: list[str]


def _arrays(
    prefix: str, members: dict[str, Any], above: dict[str, Any], seen: set[Any], skipped: list[str]
) -> Iterator[_Array]:
    texts = {name: text for name, item in members.items() if (text := _text_of(item))}
    numeric = [name for name, item in members.items() if _is_data(item)]
    stated = {key: _texts(above[key]) for key in _UNITS + _NAMES if key in above} | texts
    for name, item in members.items():
        path, kind = prefix + name, _matlab_class(item)
        if name in numeric:
            keys = (
                f"{name.removesuffix('_values')}_items",
                f"{name}_names",
                *_NAMES * (len(numeric) == 1 or item.ndim > 1),
            )
            names = next((stated[key] for key in keys if key in stated), [])
            yield _Array(path, item, above, list(units_beside(name, stated, numeric)), names)
        elif "MATLAB_sparse" in item.attrs or kind in ("table", "timetable", "timeseries"):
            skipped.append(path)
        elif item not in seen and prefix.count(".") < _DEEPEST:
            seen.add(item)
            if isinstance(item, h5py.Group):
                timing = {key: v for key, v in above.items() if key not in _UNITS + _NAMES}
                yield from _arrays(
                    f"{path}.", _members(item), timing | _attributes(item), seen, skipped
                )
            elif (
                kind in ("cell", "")
                and h5py.check_ref_dtype(getattr(item, "dtype", np.dtype("f")))
                and prefix + kind
            ):
                limits.check("channels in all tables", item.size)
                cells = (item.file[ref] for ref in np.ravel(item[()]) if ref)
                inner = {f"{name}{n}": cell for n, cell in enumerate(filter(_is_inside, cells), 1)}
                yield from _arrays(prefix, inner, {}, seen, skipped)


def _scaling(path: str, attributes: dict[str, Any], options: ReadOptions) -> tuple[Any, Any]:
    """The netCDF convention is certain. Under other names, a scale may be in the values already."""
    scale, offset = (_numbers(attributes, (key,)) for key in ("scale_factor", "add_offset"))
    if not (scale.size or offset.size) and options.apply_scale is not False:
        scale, offset = (
            _numbers(attributes, keys) for keys in (_DOUBTFUL_SCALES, _DOUBTFUL_OFFSETS)
        )
        if options.apply_scale is None and ((scale != 1).any() or offset.any()):
            key = next(key for key in _DOUBTFUL_SCALES + _DOUBTFUL_OFFSETS if key in attributes)
            raise InputError(
                f"'{path}' has the attribute '{key}', which may or may not be in its values "
                "already. Set apply_scale = true for value × scale + offset, or apply_scale = "
                "false, under [history]."
            )
    return scale if scale.size else np.ones(1), offset if offset.size else np.zeros(1)


def _timing(attributes: dict[str, Any]) -> tuple[float | None, object]:
    """The step in seconds, if its unit is known; and all that tells one clock from another."""
    rate, step = (_numbers(attributes, keys)[:1].tolist() for keys in (_RATES, _STEPS))
    unit = "".join(
        _texts(
            _first(
                attributes, ("wf_xunit_string", "dt_unit", "dt_units", "time_unit", "time_units")
            )
        )[:1]
    )
    seconds = (
        units.in_seconds(step[0], unit or "s" * ("wf_increment" in attributes)) if step else None
    )
    clock = (*rate, *step, *_texts(_first(attributes, _STARTS)))
    return (1 / rate[0] if rate and rate[0] else seconds), clock


def _channels(array: _Array, options: ReadOptions) -> Iterator[tuple[Loose, object]]:
    attributes = _attributes(array.dataset)
    stated = [text.partition(" since ")[0] for text in _texts(_first(attributes, _UNITS))]
    names = _texts(_first(attributes, _NAMES, "SUO")) or array.names
    found = loose_channels(array.path, array.dataset[()], stated or array.units, names)
    scales, offsets = _scaling(array.path, attributes, options)
    if found and {len(scales), len(offsets)} - {1, len(found)}:
        raise InputError(f"'{array.path}' does not have one scale for each column. Save it scaled.")
    step, clock = _timing(array.inherited | attributes)
    missing = np.concatenate([_numbers(attributes, (key,)) for key in _MISSING])
    for index, loose in enumerate(found):
        values = loose.channel.values
        if missing.size:
            values = np.where(np.isin(values, missing), np.nan, values)
        if (scales != 1).any() or offsets.any():
            values = values * scales[index % len(scales)] + offsets[index % len(offsets)]
        yield Loose(replace(loose.channel, values=values), step=step), clock


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    found, skipped = list[tuple[Loose, object]](), list[str]()
    with h5py.File(path, "r", locking=False) as file:
        if file.attrs.get("format") is not None and _texts(file.attrs["format"]) == [
            "lifegui-project"
        ]:
            raise InputError("this is a LifeGUI project. Open it, and do not import it.")
        arrays = list(_arrays("", _members(file), _attributes(file), set(), skipped))
        limits.check(
            "bytes unpacked",
            sum(max(8.0, a.dataset.dtype.itemsize) * a.dataset.size for a in arrays),
        )
        for done, array in enumerate(arrays):
            monitor.report(done / len(arrays))
            found += _channels(array, options)
    return table_of(_on_their_clocks(found), options, skipped_objects(skipped))


def _on_their_clocks(found: list[tuple[Loose, object]]) -> Iterator[Loose]:
    """An array that states no timing, such as a time itself, goes with the first of its length."""
    first = {
        len(loose.channel.values): (loose.step, clock) for loose, clock in found[::-1] if clock
    }
    for loose, clock in found:
        step, pace = (
            (loose.step, clock) if clock else first.get(len(loose.channel.values), (None, clock))
        )
        yield replace(loose, step=step, pace=pace)
