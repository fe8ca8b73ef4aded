"""LabVIEW measurement files: a header, then segments that each have their own."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.progress import Monitor
from lifegui.signals import units
from lifegui.signals.readers.binary import header_number
from lifegui.signals.readers.grouping import Loose, plausible, table_of
from lifegui.signals.readers.pieces import Piece, in_one_unit, stitched
from lifegui.signals.readers.text import reader as text
from lifegui.signals.readers.text.blocks import Scanner
from lifegui.signals.readers.text.columns import matrix_of
from lifegui.signals.readers.text.dialect import Dialect, is_comment
from lifegui.signals.readers.text.headings import Heading, name_and_unit
from lifegui.signals.readers.text.tables import Found, refuse_line
from lifegui.signals.table import Channel, ReadOptions, Table

_END = "***End_of_Header***"
_SPECIAL = re.compile(r"^\*{3}Start_Special\*{3}.*?^\*{3}End_Special\*{3}[^\n]*", re.S | re.M)
_NAMES = re.compile(r"^X_Value\b[^\n]*\n?", re.M)
_NEXT_HEADER = re.compile(r"^(Notes|Channels|Test_\w+|UUT_\S+)[\t,]", re.M)
_STAMP = re.compile(r"(\d{4})/(\d\d?)/(\d\d?) (\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)")
X = "X_Value"


@dataclass(frozen=True, eq=False)
class _Segment:
    """`header` has each key's cells, which stand over their own columns."""

    header: dict[str, list[str]]
    names: list[str]
    columns: Floats
    lines: Indices

    def cell(self, key: str, column: int) -> str:
        return (self.header.get(key, [])[column : column + 1] or [""])[0]

    def number(self, key: str, column: int) -> float:
        return header_number(self.cell(key, column) or "0", key)

    def x_unit(self, column: int) -> str:
        is_time = self.cell("X_Dimension", column) in ("Time", "")
        return self.cell("X_Unit_Label", column) or ("s" if is_time else "")

    def clock(self, column: int) -> float | None:
        match = _STAMP.fullmatch(f"{self.cell('Date', column)} {self.cell('Time', column)}")
        try:
            days = date(*map(int, match.groups()[:3])).toordinal() if match else None
        except ValueError:
            days = None
        if not match or days is None:
            return None
        minutes = (days * 24 + int(match[4])) * 60 + int(match[5])
        return minutes * 60 + float(match[6].replace(",", "."))


def _rows(
    body: str, first_line: int, dialect: Dialect, width: int, monitor: Monitor
) -> tuple[Floats, Indices] | None:
    scanner = Scanner(dialect)
    scanner.scan(body, first_line, monitor)
    for number, line in (each for block in scanner.blocks for each in block.above):
        if not is_comment(line) and any(dialect.split(line)[:width]):
            refuse_line(number, line, dialect)
    found = Found([Heading()] * width, [block for block in scanner.blocks if block.parts])
    return matrix_of(found, dialect) if found.blocks else None


def _segments(content: str, dialect: Dialect, monitor: Monitor) -> Iterator[_Segment]:
    header, line = dict[str, list[str]](), 1
    marks = list(_NAMES.finditer(content))
    at, counted = content.find(_END), 0
    for mark, following in zip(marks, [*marks[1:], None], strict=True):
        rows = (dialect.split(each) for each in content[at : mark.start()].split("\n"))
        # With no header of its own, a segment follows on in the units and steps of the last.
        header = {key: cells for key, cells in header.items() if key not in ("X0", "Date", "Time")}
        header |= {cells[0]: cells for cells in rows if cells[0]}
        end = following.start() if following else len(content)
        next_header = _NEXT_HEADER.search(content, mark.end(), end)
        at = next_header.start() if next_header else end
        line, counted = line + content.count("\n", counted, mark.end()), mark.end()
        names = dialect.split(mark[0].rstrip("\n"))
        width = names.index("Comment") if "Comment" in names else len(names)
        labelled = replace(dialect, labels=frozenset(range(width, width + 20)))
        if found := _rows(content[mark.end() : at], line, labelled, width, monitor):
            yield _Segment(header, names[:width], *found)


def _piece(segment: _Segment, column: int, first: _Segment, rows: Indices) -> Piece:
    unit = segment.x_unit(column)
    step = plausible(units.in_seconds(segment.number("Delta_X", column), unit))
    origin, clock, began = segment.number("X0", column), segment.clock(column), first.clock(1)
    start = units.in_seconds(origin, unit) if segment.cell("X0", column) else None
    # X0 runs on from segment to segment, or else it starts afresh from each one's clock time.
    is_afresh = segment is first or origin == first.number("X0", column)
    is_clocked = is_afresh and clock is not None and began is not None and clock != began
    if is_clocked:
        start = (start or 0.0) + (clock or 0) - (began or 0)
    elif is_afresh and segment is not first:
        start = None
    values = segment.columns[column, rows]
    return Piece(values, segment.cell("Y_Unit_Label", column), step, start, is_clocked)


def _written_x(segment: _Segment, column: int) -> int | None:
    """The X column that holds for this channel. With only one, it is the first channel's."""
    own = max((i for i in range(column) if segment.names[i] == X), default=0)
    timing = [[segment.cell(key, i) for key in ("Delta_X", "X0")] for i in (own + 1, column)]
    return own if timing[0] == timing[1] and np.isfinite(segment.columns[own]).any() else None


def _with_written_x(
    name: str, parts: list[tuple[Piece, Floats]], dimension: str, unit: str
) -> Loose:
    pieces, times, end = [piece for piece, _ in parts], [], -np.inf
    for piece, x in parts:
        if x[0] <= end and unit:  # it starts afresh
            paused = (
                (piece.start or 0) / (units.in_seconds(1, unit) or 1)
                if piece.is_clocked
                else -np.inf
            )
            x = x - x[0] + max(end + (x[1] - x[0] if len(x) > 1 else 0), paused)
        times.append(x)
        end = x[-1]
    axis, step = np.concatenate(times), pieces[0].step
    even = axis[0] + np.arange(len(axis)) * (step or 0) / (units.in_seconds(1, unit) or 1)
    # Written times may be uneven, and then Delta_X is only nominal.
    is_even = step and len(axis) > 1 and np.abs(axis - even).max() <= (even[1] - even[0]) / 2
    title = X if dimension in ("Time", "") else dimension
    return Loose(
        in_one_unit(name, pieces),
        step=step if is_even else None,
        start=pieces[0].start,
        axis=Channel(title, "" if is_even and unit == "s" else unit, axis),
    )


def _channels(segments: list[_Segment], warnings: list[str]) -> Iterator[Loose]:
    first = segments[0]
    parts: defaultdict[tuple[int, str], list[tuple[Piece, Floats | None]]] = defaultdict(list)
    for segment in segments:
        filled = np.isfinite(segment.columns)
        used = [i for i, name in enumerate(segment.names) if name != X and filled[i].any()]
        is_own_rate = len({segment.cell("Delta_X", column) for column in used}) > 1
        for column in used:
            name, present, x = segment.names[column], filled[column], _written_x(segment, column)
            # Beside a faster channel, a slower one has empty cells that are not gaps.
            rows = np.flatnonzero(present) if is_own_rate else np.arange(len(present))
            parts[column, name].append(
                (
                    _piece(segment, column, first, rows),
                    None if x is None else segment.columns[x, rows],
                )
            )
    for (column, name), own in parts.items():
        if written := [(piece, x) for piece, x in own if x is not None]:
            if len(written) < len(own):
                raise InputError(
                    f"only some segments give the X values of '{name}'. Export each by itself."
                )
            loose = _with_written_x(
                name, written, first.cell("X_Dimension", column), first.x_unit(column)
            )
        else:
            loose = stitched(name, "", [piece for piece, _ in own], warnings)
            loose = replace(loose, pace=None if own[0][0].step else first.cell("Delta_X", column))
        channel = loose.channel
        title, unit = (name, channel.unit) if channel.unit else name_and_unit(name)
        yield replace(loose, channel=Channel(title, unit, channel.values, name))


def parse(content: str, options: ReadOptions, monitor: Monitor) -> Table:
    if _END not in content or not _NAMES.search(content, content.find(_END)):
        raise InputError("not a whole LVM file: it has no row of channel names. Copy it again.")
    top = content[: content.find(_END)]
    separator = "," if re.search(r"^Separator\WComma", top, re.M) else "\t"
    decimal = "," if re.search(r"^Decimal_Separator\t,", top, re.M) else "."
    content = _SPECIAL.sub(lambda block: "\n" * block[0].count("\n"), content)
    segments, warnings = list(_segments(content, Dialect(separator, decimal), monitor)), list[str]()
    if not segments:
        raise InputError("the LVM file has no rows of numbers. Copy it again.")
    last = segments[-1]
    if len(last.lines) < (stated := last.number("Samples", 1)):
        warnings.append(f"The last segment states {stated:.0f} samples, but has {len(last.lines)}.")
    table = table_of(list(_channels(segments, warnings)), options, warnings)
    lines = np.concatenate([segment.lines for segment in segments])
    return replace(table, lines=lines if len(lines) == table.rows else None)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    return parse(text.load(path, options)[0], options, monitor)
