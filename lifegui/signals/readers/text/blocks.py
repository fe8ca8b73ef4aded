"""Cutting a text file into blocks: each a run of rows of numbers, with the text above it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.progress import SILENT, Monitor, in_order
from lifegui.signals.readers.text.dialect import Dialect, is_comment, is_stamp, is_value
from lifegui.signals.readers.text.typed_units import UNIT_MARK

_CHUNK_CHARACTERS = 1 << 19
_LONG_TEXT = 1 << 24
_COLUMN_NUMBER = re.compile(r"\(\d\d?\)")  # a heading, and not a negative number
SUMMARY = re.compile(
    r"((sub|grand )?total|summe|sum|mean|average|avg|median"
    r"|min(imum)?|max(imum)?|std\w*|rms|count|end\w*|mittel\w*)\b",
    re.IGNORECASE,
)
Part = tuple[Floats, Indices | range]  # rows, and their lines


@dataclass
class Block:
    above: list[tuple[int, str]] = field(default_factory=list)  # line number and text
    parts: list[Part] = field(default_factory=list)

    @property
    def rows(self) -> int:
        return sum(len(lines) for _, lines in self.parts)

    @property
    def first_line(self) -> int:
        return int(self.parts[0][1][0])


def as_array(lines: Indices | range) -> Indices:
    return np.arange(lines.start, lines.stop) if isinstance(lines, range) else lines


def _spans(text: str) -> Iterator[slice]:
    start = 0
    while start < len(text):
        # The first are short, since a header makes its whole chunk go line by line.
        stop = text.find("\n", start + min(start + 4096, _CHUNK_CHARACTERS)) + 1 or len(text)
        yield slice(start, stop)
        start = stop


class Scanner:
    """After `scan`, `blocks` holds the file; the last block has no rows if there is a footer."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.blocks = [Block()]
        self.stamps: defaultdict[int, dict[int, str]] = defaultdict(dict)  # column, then line
        self.typed: defaultdict[int, dict[int, str]] = defaultdict(dict)  # units, likewise
        self._rows: list[list[float]] = []
        self._lines: list[int] = []
        self._other_labels = 0

    def scan(self, text: str, first_line: int, monitor: Monitor) -> None:
        number = first_line
        spans = list(_spans(text))
        compiled: Iterable[Floats | None] = [None] * len(spans)
        if len(text) > _LONG_TEXT:
            compiled = in_order(lambda span: self._compiled_rows(text[span]), spans, SILENT)
        for span, values in zip(spans, compiled, strict=True):
            monitor.report(span.start / len(text))
            if values is None:
                chunk = text[span].removesuffix("\n")
                count, values = chunk.count("\n") + 1, self._plain_rows(chunk)
            else:
                count = len(values)
            if values is not None and len(values) == count:
                self.blocks[-1].parts.append((values, range(number, number + count)))
            else:
                for offset, line in enumerate(chunk.split("\n")):
                    self._take(line, number + offset)
                self._close_part()
            number += count

    def _compiled_rows(self, chunk: str) -> Floats | None:
        from lifegui.signals.readers.text.plain_kernel import plain_columns

        separator, mark = self.dialect.separator, self.dialect.decimal
        if separator == mark or not chunk.endswith("\n"):
            return None
        width = len(chunk[: chunk.find("\n")].split(None if separator == " " else separator))
        data = np.frombuffer(chunk.encode(), np.uint8)
        columns = plain_columns(data, ord(separator), ord(mark), width)
        return columns.T if columns.size else None

    def _plain_rows(self, chunk: str) -> Floats | None:
        """NumPy's fast reading of a chunk that holds nothing but numbers."""
        separator = self.dialect.separator
        if self.dialect.decimal == ",":
            if "." in chunk or separator == ",":
                return None
            chunk = chunk.replace(",", ".")
        if separator != " " and chunk.endswith(separator):
            chunk = chunk[:-1].replace(separator + "\n", "\n")
        if not chunk.strip():
            return None
        try:
            delimiter = None if separator == " " else separator
            lines = chunk.split("\n")
            return np.loadtxt(lines, delimiter=delimiter, comments=None, quotechar='"', ndmin=2)
        except ValueError:
            return None

    def _row(self, line: str, number: int) -> list[float] | None:
        """The line's values, or None if it is not a row of the table."""
        if line.strip() == '""':  # how a single column spells an empty cell
            return [math.nan]
        cells = self.dialect.split(line.partition(" #")[0] if '"' not in line else line)
        while cells and not cells[-1]:
            cells.pop()
        if 0 in self.dialect.labels and cells:
            # Under rows with other labels, "Max" is a summary. In a file of peaks it is a sample.
            if not SUMMARY.match(cells[0]):
                self._other_labels += bool(self._rows)
            elif self._other_labels:
                return None
        row, stamps = [], {}
        for column, cell in enumerate(cells):
            value = math.nan if column in self.dialect.labels else self.dialect.number(cell)
            if value is None:
                if not is_stamp(cell):
                    return None
                stamps[column], value = cell, math.nan
            row.append(value)
        in_table = bool(self._rows or self.blocks[-1].parts)
        if all(map(math.isnan, row)):
            spelt = [c for i, c in enumerate(cells) if i not in self.dialect.labels and c]
            is_rule = any(len(cell) > 3 and not cell.strip("-*.") for cell in spelt)
            says_missing = any(cell.strip("-–—?*.") for cell in spelt if not is_stamp(cell))
            # Above the table, a line of dates or dashes belongs to the header.
            if is_rule or not spelt or not (in_table or says_missing or self._is_unfilled(line)):
                return None
        if not in_table and len(cells) > 1 and all(_COLUMN_NUMBER.fullmatch(c) for c in cells):
            return None
        for column, cell in enumerate(cells if self.dialect.has_units else ()):
            if UNIT_MARK in cell and column not in self.dialect.labels:
                self.typed[column][number] = cell.partition(UNIT_MARK)[2]
        for column, cell in stamps.items():
            self.stamps[column][number] = cell
        return row

    def _is_unfilled(self, line: str) -> bool:
        """A logger's first row may have its time, and no readings yet."""
        cells, above = self.dialect.split(line), self.blocks[-1].above[-1:]
        names = self.dialect.split(above[0][1]) if above else []
        is_under_names = len(names) == len(cells) and all(names) and not any(map(is_value, names))
        return is_under_names and is_stamp(cells[0]) and "" in cells

    def _take(self, line: str, number: int) -> None:
        comment = is_comment(line)
        row = None if comment else self._row(line, number)
        if row is not None:
            if self._rows and len(row) != len(self._rows[-1]):
                self._close_part()
            self._rows.append(row)
            self._lines.append(number)
        elif comment or any(self.dialect.split(line)):
            self._close_part()
            if self.blocks[-1].parts:
                self.blocks.append(Block())
            self.blocks[-1].above.append((number, line))

    def _close_part(self) -> None:
        if self._rows:
            self.blocks[-1].parts.append((np.array(self._rows), np.array(self._lines)))
            self._rows, self._lines = [], []
