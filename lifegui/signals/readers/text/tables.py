"""Which blocks of a text file make a table, and which lines are faulty rows."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from lifegui.errors import InputError
from lifegui.signals import units
from lifegui.signals.readers.text import dates
from lifegui.signals.readers.text.blocks import SUMMARY, Block, Part, as_array
from lifegui.signals.readers.text.dialect import Dialect, is_comment, is_value
from lifegui.signals.readers.text.headings import Heading, find_headings, name_and_unit
from lifegui.signals.readers.text.typed_units import unmarked
from lifegui.signals.roles import role_named
from lifegui.signals.table import Table


@dataclass
class Found:
    """Blocks that make one table."""

    headings: list[Heading] | None
    blocks: list[Block]

    @property
    def parts(self) -> list[Part]:
        return [part for block in self.blocks for part in block.parts]

    @property
    def width(self) -> int:
        """The usual number of cells in a row."""
        widths: Counter[int] = Counter()
        for values, _ in self.parts:
            widths[values.shape[1]] += len(values)
        return max(widths, key=lambda width: (widths[width], width))


def refuse_line(number: int, line: str, dialect: Dialect) -> NoReturn:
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
    raise InputError(
        f"line {number}, column {column + 1}: '{unmarked(cell):.40}' is not a number. {remedy}"
    )


def _looks_like_row(line: str, dialect: Dialect, width: int) -> bool:
    """A line of the table's width with a value in it, or that starts like a number."""
    cells = dialect.split(line)
    valued = [cell for i, cell in enumerate(cells) if i not in dialect.labels]
    if is_comment(line) or len(cells) < width or SUMMARY.match(cells[0]):
        return False
    if width == 1:
        return re.fullmatch(r"[-+]?[.,]?\d\S*( \S+)?", cells[0]) is not None
    return any(map(is_value, valued)) and sum(map(bool, cells)) <= width + 1


def names_a_channel(line: str) -> bool:
    name, unit = name_and_unit(line.strip(' \t";,'))
    return role_named(name) is not None or units.is_unit(unit)


def _check_first_row(block: Block, dialect: Dialect) -> None:
    """A faulty first row must not pass for a header."""
    plain = [(number, line) for number, line in block.above if not is_comment(line)]
    width = Found(None, [block]).width
    names = dialect.split(plain[-1][1]) if plain else []
    if (
        1 < len(names) < width
        and all(map(names_a_channel, names))
        and not find_headings([plain[-1][1]], dialect, width)
    ):
        raise InputError(
            f"line {plain[-1][0]} names {len(names)} channels, but the rows have {width} values. "
            "If the commas are both separators and decimal marks, export the file with semicolons."
        )
    if width == 1 and len(plain) > 1 and names_a_channel(plain[-2][1]):
        word = dialect.split(plain[-1][1])[0]
        if not (names_a_channel(word) or units.is_unit(word.strip("[]()")) or not word.strip("-=")):
            refuse_line(*plain[-1], dialect)
    if not plain or not _looks_like_row(plain[-1][1], dialect, width):
        return
    earlier = [line for _, line in plain[:-1]]
    under_names = earlier and not _looks_like_row(earlier[-1], dialect, width)
    named = under_names and find_headings(earlier[-1:], dialect, width)
    first_cell = dialect.split(plain[-1][1])[0]
    if named or re.match(r"[-+]?[.,]?\d", first_cell):
        refuse_line(*plain[-1], dialect)


def _time_goes_on(table: Found, block: Block) -> bool:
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


def find_tables(blocks: list[Block], dialect: Dialect) -> list[Found]:
    tables: list[Found] = []
    for block in blocks:
        width = Found(None, [block]).width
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
                refuse_line(*plain[0], dialect)
        _check_first_row(block, dialect)
        tables.append(Found(headings, [block]))
    return tables


def _is_preamble(table: Found, following: Block, width: int) -> bool:
    """A few rows of another width, with no channel's name over them, before a longer table."""
    is_named = any(h.unit or role_named(h.name) or h.name == "X" for h in table.headings or [])
    rows = sum(block.rows for block in table.blocks)
    is_short = rows <= min(following.rows / (1 if table.headings is None else 20), 30)
    return is_short and table.width != width and not is_named


def footer_warnings(footer: Block, table: Found, dialect: Dialect) -> list[str]:
    plain = [(number, line) for number, line in footer.above if not is_comment(line)]
    if not plain or plain[0][0] != table.parts[-1][1][-1] + 1:
        return []
    number, line = plain[0]
    lone_word = table.width == 1 == len(line.split()) and line.strip(' "')[:1].isalpha()
    if _looks_like_row(line, dialect, table.width) or (lone_word and not SUMMARY.match(line)):
        refuse_line(number, line, dialect)
    return [f"Line {number}, '{line.strip():.40}', was taken as a footer and not read."]


def blank_line_warnings(table: Table, found: Found) -> list[str]:
    """In a single column, an empty line may be a missing value."""
    if len(table.channels) > 1:
        return []
    for block in found.blocks:
        lines = np.concatenate([as_array(part_lines) for _, part_lines in block.parts])
        skips = np.diff(lines) > 1
        if skips.any() and not skips.all():
            return [f"Empty lines were passed over, from line {lines[np.argmax(skips)] + 1}."]
    return []
