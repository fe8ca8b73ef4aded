"""What the numbers stored beside an array say of its scale, its gaps and its clock."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from lifegui.errors import InputError
from lifegui.signals import units
from lifegui.signals.guessing import evident_role
from lifegui.signals.readers.binary import header_number, label
from lifegui.signals.readers.grouping import Loose
from lifegui.signals.readers.text.headings import name_and_unit
from lifegui.signals.roles import role_named
from lifegui.signals.table import ReadOptions

Attributes = dict[str, Any]  # flat arrays, by names in lower case and without punctuation
_DOUBTFUL_SCALE = re.compile(
    r"(cal\w*|scal\w*|conv\w*)?factor|scal(e|ing)|gain|slope|multiplier|conversion|lsb"
)
_RATES = ("samplerate", "samplingrate", "samplingfrequency", "samplefrequency", "fs")
_STEPS = ("wfincrement", "dt", "deltat", "timestep")
_STARTS = ("wfstartoffset", "t0", "starttime")
_HERTZ = {"": 1.0, "hz": 1.0, "1/s": 1.0, "s/s": 1.0, "khz": 1e3}


def attributes_of(stated: Mapping[str, Any]) -> Attributes:
    return {re.sub(r"[\W_]", "", key.casefold()): np.ravel(stated[key]) for key in stated}


def timing_in(stated: Mapping[str, Any]) -> Attributes:
    timing = re.compile(f"({'|'.join(_RATES + _STEPS + _STARTS)})(units?)?|timeunits?")
    return {key: value for key, value in attributes_of(stated).items() if timing.fullmatch(key)}


def texts(values: Any) -> list[str]:
    return [label(each) if isinstance(each, bytes) else str(each) for each in np.ravel(values)]


def first(attributes: Attributes, keys: Sequence[str], kinds: str = "SUOfiu") -> Any:
    fitting = (attributes[key] for key in keys if key in attributes)
    return next((each for each in fitting if each.size and each.dtype.kind in kinds), np.empty(0))


def _numbers(attributes: Attributes, *keys: str) -> Any:
    values = first(attributes, keys)
    if values.dtype.kind in "fiu":
        return values.astype(float)
    words = [text for text in texts(values) if re.match(r"[-+]?[.,]?\d", text)]
    return np.array([header_number(text, keys[0]) for text in words])


def _scaling(path: str, attributes: Attributes, options: ReadOptions) -> tuple[Any, Any]:
    """The netCDF convention is certain. Under other names, a scale may be in the values already."""
    scale, offset = (_numbers(attributes, key) for key in ("scalefactor", "addoffset"))
    if not (scale.size or offset.size) and options.apply_scale is not False:
        keys = [key for key in attributes if _DOUBTFUL_SCALE.fullmatch(key)]
        scale, offset = _numbers(attributes, *keys), _numbers(attributes, "offset", "intercept")
        if options.apply_scale is None and ((scale != 1).any() or offset.any()):
            raise InputError(
                f"'{path}' has the attribute '{keys[0] if scale.size else 'offset'}', which may or "
                "may not be in its values already. Set apply_scale = true for value × scale + "
                "offset, or apply_scale = false, under [history]."
            )
    return scale if scale.size else np.ones(1), offset if offset.size else np.zeros(1)


def _with_gaps(values: Any, attributes: Attributes) -> Any:
    marks = np.concatenate([_numbers(attributes, key) for key in ("fillvalue", "missingvalue")])
    ends = [_numbers(attributes, "validrange", f"valid{end}") for end in ("min", "max")]
    if not (marks.size or ends[0].size or ends[1].size):
        return values
    is_missing = (values < ends[0].min(initial=np.inf)) & bool(ends[0].size)
    is_missing |= (values > ends[1].max(initial=-np.inf)) & bool(ends[1].size)
    for mark in marks:  # it may be stored in another precision than the samples
        is_missing |= np.isclose(values, mark, rtol=1e-7, atol=0)
    return np.where(is_missing, np.nan, values)


def _timing(attributes: Attributes) -> tuple[float | None, object]:
    """The step in seconds, if its unit is known; and all that tells one clock from another."""

    def unit_of(keys: Sequence[str], *more: str) -> str:
        named = [f"{key}{end}" for key in keys for end in ("unit", "units")]
        return "".join(texts(first(attributes, [*named, *more]))[:1])

    if spelt := re.fullmatch(r"(\S*\d) ?([A-Za-z/]+)", "".join(texts(first(attributes, _RATES)))):
        attributes = attributes | {_RATES[0]: np.ravel(spelt[1]), "fsunit": np.ravel(spelt[2])}
    rate, step = (_numbers(attributes, *keys)[:1].tolist() for keys in (_RATES, _STEPS))
    clock = (*rate, *step, *texts(first(attributes, _STARTS)))
    if rate and (hertz := rate[0] * _HERTZ.get(unit_of(_RATES).casefold(), 0)):
        return 1 / hertz, clock
    unit = unit_of(_STEPS, "wfxunitstring", "timeunit", "timeunits")
    unit = unit or "s" * ("wfincrement" in attributes)
    return units.in_seconds(step[0], unit) if step else None, clock


def as_stated(
    path: str, found: Sequence[Loose], attributes: Attributes, options: ReadOptions
) -> Iterator[Loose]:
    """An array's columns in their units, each with its clock as its `pace`."""
    scales, offsets = _scaling(path, attributes, options)
    if found and {len(scales), len(offsets)} - {1, len(found)}:
        raise InputError(f"'{path}' does not have one scale for each column. Save it scaled.")
    step, clock = _timing(attributes)
    for index, loose in enumerate(found):
        values = _with_gaps(loose.channel.values, attributes)
        if (scales != 1).any() or offsets.any():
            values = values * scales[index % len(scales)] + offsets[index % len(offsets)]
        yield Loose(replace(loose.channel, values=values), step=step, pace=clock)


def inherited(attributes: Attributes, name: str) -> Attributes:
    """What a group's attributes say of one of its arrays. Its scale is not that of its time."""
    if name != "t" and role_named(name_and_unit(name)[0]) != "time":
        return attributes
    scales = ("offset", "addoffset", "intercept")
    return {
        k: v for k, v in attributes.items() if k not in scales and not _DOUBTFUL_SCALE.fullmatch(k)
    }


def on_their_clocks(found: Sequence[Loose]) -> Iterator[Loose]:
    """An array that states no timing goes with the first of its length.

    Where groups have times of their own that differ, each makes a table of its own.
    """
    timed = {len(each.channel.values): each for each in reversed(found) if each.pace}
    times = {
        each.channel.heading.rpartition(".")[0]: each.channel.values
        for each in found
        if evident_role(each.channel) == "time"
    }
    for loose in found:
        model = loose if loose.pace else timed.get(len(loose.channel.values), loose)
        own = times.get(loose.channel.heading.rpartition(".")[0], next(iter(times.values()), None))
        alike = [
            name
            for name, values in times.items()
            if own is not None and np.array_equal(values, own, True)
        ]
        group = alike[0] if 0 < len(alike) < len(times) else ""
        yield replace(loose, group=group, step=model.step, pace=model.pace)
