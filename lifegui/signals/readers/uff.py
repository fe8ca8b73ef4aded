"""Universal files: the time responses among their datasets 58 and 58b, in the units of 164."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lifegui.errors import InputError, located
from lifegui.files import read_bytes
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.progress import Monitor
from lifegui.signals import units
from lifegui.signals.readers.binary import cut_off, header_count, header_number, label, samples
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.readers.uff_units import Axis, FileUnits
from lifegui.signals.table import Channel, ReadOptions, Table

_START = re.compile(rb" *-1 *\r?\n *(\d+)(b?)([^\n]*)\n")
_END = re.compile(rb"^ *-1 *\r?$", re.MULTILINE)
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d{1,3}|[-+]\d{3}(?![\d.]))?|\S+")
_HEADER_LINES = 11
_GENERAL, _TIME_RESPONSE = 0, 1
_TIME, _FREQUENCY = 17, 18
_REAL_TYPES = {2: "f4", 4: "f8"}


def _numbers(text: str) -> Floats:
    """Fields may touch, and Fortran drops the E of a three-digit exponent."""
    try:
        return np.array(text.split(), float)
    except ValueError:
        words = (re.sub(r"(?<=[\d.])(?=[-+])|[dD]", "e", word) for word in _NUMBER.findall(text))
        try:
            return np.array(list(words), float)
        except ValueError:
            raise InputError("a value is not a number. Export the file again.") from None


@dataclass(frozen=True)
class _Function:
    """The eleven header lines of a dataset 58."""

    lines: list[str]

    def layout(self) -> tuple[int, int, bool, float, float]:
        """The ordinates' type and count; whether the abscissa is even, its start and its step."""
        fields = _numbers(self.lines[6]).tolist()
        if len(fields) < 5:
            raise InputError("the line that gives its length is damaged. Export the file again.")
        kind, count, even = (header_count(str(value), "record 7") for value in fields[:3])
        return kind, count, bool(even), fields[3], fields[4]

    def axis(self, line: int) -> Axis:
        text = self.lines[line]
        kind, length, force = (
            int(header_number(text[a:b].strip() or "0", f"record {line + 1}"))
            for a, b in ((0, 10), (10, 15), (15, 20))
        )
        name, unit = (part.strip() for part in (text[26:46], text[47:67]))
        return Axis(
            kind, length, force, *("" if part.upper() == "NONE" else part for part in (name, unit))
        )

    @property
    def is_history(self) -> bool:
        kind = header_count(self.lines[5][:5], "function type")
        is_real = self.layout()[0] in _REAL_TYPES
        return kind in (_GENERAL, _TIME_RESPONSE) and is_real and self.axis(7).kind != _FREQUENCY


def _binary_values(data: bytes, at: int, function: _Function, tag: list[str]) -> tuple[Floats, int]:
    """Ordinates, or abscissae and ordinates in turn; and where they end."""
    order, form, _, size = (header_count(text, "first line") for text in [*tag, "", "", "", ""][:4])
    kind, count, is_even, _, _ = function.layout()
    if not function.is_history:
        return np.empty(0), at + size
    if order not in (1, 2) or form != 2:
        raise InputError(
            f"its byte order is {order} and its floating-point format {form}, but LifeGUI reads "
            "only IEEE 754 (2). Export the file as ASCII."
        )
    ordinate = "<>"[order - 1] + _REAL_TYPES[kind]
    if is_even or kind == 2 or size == 16 * count:
        count *= 1 if is_even else 2
        return samples(data, "UFF", ordinate, count, at), at + count * int(ordinate[-1])
    if at + 12 * count > len(data):  # an uneven abscissa stays in single precision
        raise cut_off("UFF")
    pairs = np.frombuffer(data, f"{ordinate[0]}f4,{ordinate}", count, at)
    with np.errstate(invalid="ignore"):
        return np.column_stack([pairs["f0"], pairs["f1"]]).ravel(), at + 12 * count


def _datasets(data: bytes) -> Iterator[tuple[int, list[str], Floats]]:
    """Each one's type, its lines (of a 58, the header's) and a 58's values."""
    at = 0
    while start := _START.search(data, at):
        kind, at, lines = int(start[1][:9]), start.end(), []
        for _ in range(_HEADER_LINES if kind == 58 else 0):
            if (end := data.find(b"\n", at)) < 0:
                raise cut_off("UFF")
            lines.append(label(b"." + data[at:end].replace(b"\0", b" "))[1:])
            at = end + 1
        values: Floats = np.empty(0)
        if kind == 58 and start[2]:
            values, at = _binary_values(data, at, _Function(lines), label(start[3]).split())
            close = re.compile(rb" -1 *\r?(\n|$)").search(data, min(at, len(data)))
        else:
            close = _END.search(data, at)
            body = data[at : close.start() if close else None].decode("latin-1")
            lines = lines or body.splitlines()
            values = _numbers(body) if kind == 58 and _Function(lines).is_history else values
        if not close:
            raise cut_off("UFF")
        yield kind, lines, values
        at = close.end()


def _loose(function: _Function, values: Floats, system: FileUnits, warnings: list[str]) -> Loose:
    _, count, is_even, first, increment = function.layout()
    if len(values) < count * (1 if is_even else 2):
        raise InputError("it is shorter than its header says. Copy the file again.")
    abscissa, ordinate, denominator = (function.axis(line) for line in (7, 8, 9))
    title = function.lines[0].strip().removesuffix(f" : {ordinate.unit}")
    name = ordinate.name if title.upper() in ("", "NONE") else title
    is_rotation = function.lines[5][51:55].strip(" +-") in ("4", "5", "6")
    ordinates = values[:count] if is_even else values[1 : 2 * count : 2]
    channel = system.channel(name, ordinate, is_rotation, ordinates, warnings)
    if denominator.unit:
        channel = Channel(name, f"{channel.unit}/{denominator.unit}", channel.values)
    is_time = abscissa.kind == _TIME or (
        abscissa.kind <= 1 and function.lines[5][:5].strip() == "1"
    )
    time_unit = abscissa.unit or ("s" if is_time else "")
    if is_even:
        step, start = (units.in_seconds(value, time_unit) for value in (increment, first))
        return Loose(channel, step=step, start=start, pace=None if step else (first, increment))
    axis_name = "Time" if units.in_seconds(1, time_unit) else abscissa.name or "Abscissa"
    return Loose(channel, axis=Channel(axis_name, time_unit, values[: 2 * count : 2]))


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    found, warnings, system, others = [], list[str](), FileUnits(), 0
    for number, (kind, lines, values) in enumerate(_datasets(read_bytes(path)), start=1):
        monitor.report(0.0)
        with located(f"dataset {number}"):
            if kind in (156, 164):
                system = FileUnits.of(_numbers(" ".join(lines[1:])))
            elif kind == 58 and _Function(lines).is_history:
                found.append(_loose(_Function(lines), values, system, warnings))
            else:
                others += kind == 58
    if others:
        warnings.append(f"Functions that are not real time histories were left out: {others}.")
    return table_of(found, options, warnings)
