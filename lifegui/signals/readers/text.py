"""The reader for text C-files: it finds the table in the file, and refuses to guess."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NoReturn

import numpy as np

from lifegui.errors import InputError
from lifegui.files import read_bytes
from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.progress import SILENT, Monitor, in_order
from lifegui.signals import units
from lifegui.signals.readers import dates, limits
from lifegui.signals.readers.blocks import SUMMARY, Block, Scanner
from lifegui.signals.readers.decoding import decode
from lifegui.signals.readers.dialect import SEPARATORS, Dialect, detect, is_comment, is_value
from lifegui.signals.readers.grouping import among, chosen_index
from lifegui.signals.readers.headings import Heading, find_headings, name_and_unit
from lifegui.signals.readers.time_step import stated_step
from lifegui.signals.readers.wrapping import is_wrapped
from lifegui.signals.roles import role_named
from lifegui.signals.table import Channel, ReadOptions, Table

_LONGEST_HEADER = 200_000
_ROWS_PER_THREAD = 1 << 20
_MINUTES_FIRST = re.compile(r"(?<![:a-z])m(m|in)?:s", re.IGNORECASE)
_SAMPLE_COUNTS = re.compile(r"^trace_size[,;\t].*", re.MULTILINE)  # dSPACE; it looks like a row


@dataclass
class _Found:
    """Blocks that make one table."""

    headings: list[Heading] | None
    blocks: list[Block]

    @property
    def parts(self) -> list[tuple[Floats, Indices]]:
        return [part for block in self.blocks for part in block.parts]

    @property
    def width(self) -> int:
        """The usual number of cells in a row."""
        widths: Counter[int] = Counter()
        for values, _ in self.parts:
            widths[values.shape[1]] += len(values)
        return max(widths, key=lambda width: (widths[width], width))


def _sample(text: str) -> list[str]:
    """Whole lines from the top of the file and from all over the rest."""
    head = 30_000
    for start in range(0, len(text), limits.MOST["characters in a line"] // 2):
        end = text.find("\n", start)
        limits.check(
            "characters in a line", (len(text) if end < 0 else end) - text.rfind("\n", 0, start)
        )
    if len(text) < 2 * head:
        return text.split("\n")
    lines = text[:head].split("\n")[:-1] or [text.partition("\n")[0]]
    for start in range(head, len(text), (len(text) - head) // 20):
        lines += text[start : start + 1000].split("\n")[1:-1]
    return lines


def _refuse_line(number: int, line: str, dialect: Dialect) -> NoReturn:
    cells = dialect.split(line)
    column, cell = next(
        (
            (i, cell)
            for i, cell in enumerate(cells)
            if i not in dialect.labels
            and dialect.number(cell) is None
            and not dates.STAMP.fullmatch(cell)
        ),
        (0, line),
    )
    remedy = "Correct it, or write NaN for a missing value."
    if is_value(cell):
        remedy = (
            f"The other numbers have '{dialect.decimal}' as their decimal mark. Correct it, "
            f'or set decimal = "{dialect.decimal}" under [history] if its mark groups thousands.'
        )
    raise InputError(f"line {number}, column {column + 1}: '{cell:.40}' is not a number. {remedy}")


def _looks_like_row(line: str, dialect: Dialect, width: int) -> bool:
    """A line of the table's width with a value in it, or that starts like a number."""
    cells = dialect.split(line)
    valued = [cell for i, cell in enumerate(cells) if i not in dialect.labels]
    if is_comment(line) or len(cells) < width or SUMMARY.match(cells[0]):
        return False
    if width == 1:
        return re.fullmatch(r"[-+]?[.,]?\d\S*( \S+)?", cells[0]) is not None
    return any(map(is_value, valued)) and sum(map(bool, cells)) <= width + 1


def _names_a_channel(line: str) -> bool:
    name, unit = name_and_unit(line.strip(' \t";,'))
    return role_named(name) is not None or units.is_unit(unit)


def _check_first_row(block: Block, dialect: Dialect) -> None:
    """A faulty first row must not pass for a header."""
    plain = [(number, line) for number, line in block.above if not is_comment(line)]
    width = _Found(None, [block]).width
    names = dialect.split(plain[-1][1]) if plain else []
    if (
        1 < len(names) < width
        and all(map(_names_a_channel, names))
        and not find_headings([plain[-1][1]], dialect, width)
    ):
        raise InputError(
            f"line {plain[-1][0]} names {len(names)} channels, but the rows have {width} values. "
            "If the commas are both separators and decimal marks, export the file with semicolons."
        )
    if width == 1 and len(plain) > 1 and _names_a_channel(plain[-2][1]):
        word = dialect.split(plain[-1][1])[0]
        if not (
            _names_a_channel(word) or units.is_unit(word.strip("[]()")) or not word.strip("-=")
        ):
            _refuse_line(*plain[-1], dialect)
    if not plain or not _looks_like_row(plain[-1][1], dialect, width):
        return
    earlier = [line for _, line in plain[:-1]]
    under_names = earlier and not _looks_like_row(earlier[-1], dialect, width)
    named = under_names and find_headings(earlier[-1:], dialect, width)
    first_cell = dialect.split(plain[-1][1])[0]
    if named or re.match(r"[-+]?[.,]?\d", first_cell):
        _refuse_line(*plain[-1], dialect)


def _time_goes_on(table: _Found, block: Block) -> bool:
    for column, heading in enumerate(table.headings or []):
        unit = units.find(heading.unit)
        if (
            role_named(heading.name) == "time"
            or heading.name in ("t", "X")
            or (unit and unit.quantity == "time")
        ):
            before, after = table.parts[-1][0][-1], block.parts[0][0][0]
            if column < min(len(before), len(after)) and after[column] < before[column]:
                return False
    return True


def _tables(blocks: list[Block], dialect: Dialect) -> list[_Found]:
    tables: list[_Found] = []
    for block in blocks:
        width = _Found(None, [block]).width
        headings = find_headings([line for _, line in block.above], dialect, width)
        plain = [(number, line) for number, line in block.above if not is_comment(line)]
        last = tables[-1] if tables else None
        repeats = last is not None and headings is not None and headings == last.headings
        if last and (_time_goes_on(last, block) if repeats else not plain):
            last.blocks.append(block)
            continue
        if last and not repeats:
            adjoins = plain[0][0] == last.parts[-1][1][-1] + 1
            if _is_preamble(last, block, width):
                block.above[:0] = tables.pop().blocks[0].above  # numbers in the preamble
            elif headings is None or (
                adjoins
                and (len(plain) == 1 or width == 1 or _looks_like_row(plain[0][1], dialect, width))
            ):
                _refuse_line(*plain[0], dialect)
        _check_first_row(block, dialect)
        tables.append(_Found(headings, [block]))
    return tables


def _is_preamble(table: _Found, following: Block, width: int) -> bool:
    """A few rows of another width, with no channel's name over them, before a longer table."""
    is_named = any(h.unit or role_named(h.name) or h.name == "X" for h in table.headings or [])
    rows = sum(block.rows for block in table.blocks)
    is_short = rows <= min(following.rows / (1 if table.headings is None else 20), 30)
    return is_short and table.width != width and not is_named


def _matrix(table: _Found, dialect: Dialect) -> tuple[Floats, Indices]:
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
            matrix[: values.shape[1], rows], lines[rows] = values[:, :width].T, numbers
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


def _channels(found: _Found, scanner: Scanner, options: ReadOptions) -> Table:
    matrix, lines = _matrix(found, scanner.dialect)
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
            channels.append(Channel(heading.name, "s", elapsed, heading.text))
        elif not empty:
            channels.append(Channel(heading.name, heading.unit, values, heading.text))
        elif heading.name:
            unread.append(heading.name)
    if not channels:
        raise InputError("the table holds only missing values. Choose a file with numbers.")
    preamble = "\n".join(line for _, line in found.blocks[0].above)
    return Table(tuple(channels), lines, preamble, tuple(unread))


def _footer_warnings(footer: Block, table: _Found, dialect: Dialect) -> list[str]:
    plain = [(number, line) for number, line in footer.above if not is_comment(line)]
    if not plain or plain[0][0] != table.parts[-1][1][-1] + 1:
        return []
    number, line = plain[0]
    lone_word = table.width == 1 == len(line.split()) and line.strip(' "')[:1].isalpha()
    if _looks_like_row(line, dialect, table.width) or (lone_word and not SUMMARY.match(line)):
        _refuse_line(number, line, dialect)
    return [f"Line {number}, '{line.strip():.40}', was taken as a footer and not read."]


def _blank_line_warnings(table: Table, found: _Found) -> list[str]:
    """In a single column, an empty line may be a missing value."""
    if len(table.channels) > 1:
        return []
    for block in found.blocks:
        lines = np.concatenate([part_lines for _, part_lines in block.parts])
        skips = np.diff(lines) > 1
        if skips.any() and not skips.all():
            return [f"Empty lines were passed over, from line {lines[np.argmax(skips)] + 1}."]
    return []


def _wrapped_channel(
    found: _Found, header: str, dialect: Dialect, options: ReadOptions
) -> Table | None:
    parts = [values for values, _ in found.parts]
    headings = found.headings or []
    is_named = any(heading.unit or role_named(heading.name) for heading in headings)
    may_be = dialect.separator == " " and not (is_named or dialect.labels)
    if not (options.wrapped or (options.wrapped is None and may_be and is_wrapped(parts, header))):
        return None
    lines = np.concatenate([np.repeat(numbers, values.shape[1]) for values, numbers in found.parts])
    above = [line for _, line in found.blocks[0].above[-1:] if _names_a_channel(line)]
    name, unit = name_and_unit(above[0].strip()) if above else ("", "")
    return Table(
        (Channel(name, unit, np.concatenate([part.ravel() for part in parts])),), lines, header
    )


def load(path: Path, options: ReadOptions) -> tuple[str, str]:
    limits.check("bytes of text or spreadsheet", path.stat().st_size)
    return decode(read_bytes(path), options.encoding)


def parse(text: str, options: ReadOptions, monitor: Monitor) -> Table:
    skipped = options.skip_lines or 0
    if skipped:
        text = "".join(text.split("\n", skipped)[skipped:])
    if _SAMPLE_COUNTS.search(text, 0, _LONGEST_HEADER):
        text = _SAMPLE_COUNTS.sub("", text)
    dialect = detect(_sample(text), options)
    scanner = Scanner(dialect)
    scanner.scan(text, skipped + 1, monitor)
    footer = Block() if scanner.blocks[-1].parts else scanner.blocks.pop()
    tables = _tables(scanner.blocks, dialect)
    found = tables[chosen_index(len(tables), options)]
    limits.check("channels", 1 if options.wrapped else found.width)
    header = "\n".join(line for _, line in found.blocks[0].above)
    if found is tables[0]:  # with any rows of numbers among its lines
        header = "\n".join(
            text[:_LONGEST_HEADER].split("\n")[: found.blocks[0].first_line - skipped - 1]
        )
    wrapped = _wrapped_channel(found, header, dialect, options)
    table = wrapped or _channels(found, scanner, options)

    warnings = [] if wrapped else _blank_line_warnings(table, found)
    warnings += [
        f"The column '{name}' was not read: it is empty, or its cells are not plain numbers."
        for name in filter(role_named, table.unread)
    ]
    if found is tables[-1]:
        warnings += _footer_warnings(footer, found, dialect)
    separator = next(name for name, mark in SEPARATORS.items() if mark == dialect.separator)
    detected = options.model_copy(
        update={"separator": separator, "decimal": dialect.decimal, "wrapped": bool(wrapped)}
    )
    table = replace(table, warnings=tuple(warnings), detected=detected, step=stated_step(header))
    return among(table, [f"from line {each.blocks[0].first_line}" for each in tables], options)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    text, encoding = load(path, options)
    return parse(text, options.model_copy(update={"encoding": encoding}), monitor)
