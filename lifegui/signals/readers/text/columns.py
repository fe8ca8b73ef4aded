"""From a table's rows to its channels."""

import re

import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.progress import SILENT, in_order
from lifegui.signals.readers.text import dates
from lifegui.signals.readers.text.blocks import Scanner, as_array
from lifegui.signals.readers.text.dialect import Dialect
from lifegui.signals.readers.text.headings import Heading, name_and_unit
from lifegui.signals.readers.text.tables import Found, names_a_channel
from lifegui.signals.readers.text.typed_units import in_one_unit
from lifegui.signals.readers.text.wrapping import is_wrapped
from lifegui.signals.roles import role_named
from lifegui.signals.table import Channel, ReadOptions, Table

_ROWS_PER_THREAD = 1 << 20
_FRACTIONS = {"ms": 1e-3, "us": 1e-6}  # Graphtec gives them in a column after the clock
_MINUTES_FIRST = re.compile(r"(?<![:a-z])m(m|in)?:s", re.IGNORECASE)


def matrix_of(table: Found, dialect: Dialect) -> tuple[Floats, Indices]:
    """A row of values per column, short rows filled with NaN, and each row's line."""
    usual = table.width
    width = max(usual, len(table.headings or []))
    parts = table.parts
    for values, lines in parts:
        count = values.shape[1]
        too_many = count > width and np.isfinite(values[:, width:]).any()
        # Without separators to mark the gap, nobody can tell which value a short row lacks.
        if too_many or (dialect.separator == " " and count < usual - len(dialect.labels)):
            raise InputError(
                f"line {lines[0]} has {count} values, but the table has {width} columns. "
                "Mend the line. If it is above the table, set skip_lines under [history]; "
                "if one channel runs on from row to row, set wrapped = true."
            )
    ends = np.cumsum([len(values) for values, _ in parts])
    matrix, lines = np.empty((width, ends[-1])), np.empty(ends[-1], int)

    def fill(indices: Indices) -> None:
        for index in indices:
            values, numbers = parts[index]
            rows = slice(ends[index] - len(values), ends[index])
            matrix[: values.shape[1], rows], lines[rows] = values[:, :width].T, as_array(numbers)
            matrix[values.shape[1] :, rows] = np.nan

    shares = np.array_split(np.arange(len(parts)), len(lines) // _ROWS_PER_THREAD + 1)
    list(in_order(fill, shares, SILENT))
    matrix[sorted(column for column in dialect.labels if column < width)] = np.nan
    return matrix, lines


def _stamp_columns(scanner: Scanner, lines: Indices) -> dict[int, dict[int, str]]:
    """Stamps by column and line, with a date column joined to the clock column after it."""
    in_table = set(lines.tolist()) if scanner.stamps else set()
    columns = {
        column: kept
        for column, stamps in sorted(scanner.stamps.items())
        if (kept := {line: cell for line, cell in stamps.items() if line in in_table})
    }
    for column in list(columns):
        days, clocks = columns.get(column, {}), columns.get(column + 1, {})
        if (
            days
            and clocks
            and ":" not in min(days.values())
            and re.match(r"\d+:", min(clocks.values()))
        ):
            del columns[column]
            columns[column + 1] = {n: f"{days[n]} {clocks[n]}" for n in days.keys() & clocks.keys()}
    return columns


def table_from(found: Found, scanner: Scanner, options: ReadOptions) -> Table:
    matrix, lines = matrix_of(found, scanner.dialect)
    stamps = _stamp_columns(scanner, lines)
    headings = [*(found.headings or []), *[Heading()] * len(matrix)]
    channels, unread = [], []
    for column, (values, heading) in enumerate(zip(matrix, headings, strict=False)):
        empty = bool(np.isnan(values[0]) and np.isnan(values).all())
        if column in stamps:
            if not empty:
                line, cell = min(stamps[column].items())
                raise InputError(
                    f"line {line}, column {column + 1}: '{cell}' is a date among numbers. "
                    "A spreadsheet may have turned a number into it; correct it."
                )
            if _MINUTES_FIRST.search(f"{heading.text} {heading.unit}"):
                stamps[column] = {n: dates.from_minutes(c) for n, c in stamps[column].items()}
            elapsed = dates.seconds(stamps[column], lines, options.date_order)
            if column + 1 < len(matrix) and (part := _FRACTIONS.get(headings[column + 1].text)):
                elapsed += (matrix[column + 1] - matrix[column + 1, 0]) * part
            elapsed = dates.without_clock_changes(elapsed) if options.summer_time else elapsed
            channels.append(Channel(heading.name, "s", elapsed, heading.text))
        elif not empty:
            unit = heading.unit
            if column in scanner.typed:
                values, unit = in_one_unit(values, lines, scanner.typed[column], unit)
            channels.append(Channel(heading.name, unit, values, heading.text))
        elif heading.name:
            unread.append(heading.name)
    if not channels:
        raise InputError("the table holds only missing values. Choose a file with numbers.")
    preamble = "\n".join(line for _, line in found.blocks[0].above)
    return Table(tuple(channels), lines, preamble, tuple(unread))


def wrapped_channel(
    found: Found, header: str, dialect: Dialect, options: ReadOptions
) -> Table | None:
    parts = [values for values, _ in found.parts]
    headings = found.headings or []
    is_named = any(heading.unit or role_named(heading.name) for heading in headings)
    may_be = dialect.separator == " " and not (is_named or dialect.labels)
    if not (options.wrapped or (options.wrapped is None and may_be and is_wrapped(parts, header))):
        return None
    lines = np.concatenate([np.repeat(numbers, values.shape[1]) for values, numbers in found.parts])
    above = [line for _, line in found.blocks[0].above[-1:] if names_a_channel(line)]
    name, unit = name_and_unit(above[0].strip()) if above else ("", "")
    return Table(
        (Channel(name, unit, np.concatenate([part.ravel() for part in parts])),), lines, header
    )
