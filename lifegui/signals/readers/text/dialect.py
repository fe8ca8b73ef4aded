"""How a text table spells its cells, and how to find that out from a sample of its lines."""

import csv
import math
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise

from lifegui.errors import InputError
from lifegui.signals import units
from lifegui.signals.readers.text.dates import CLOCK, DATE, STAMP
from lifegui.signals.readers.text.typed_units import are_typed, bare, marked
from lifegui.signals.table import ReadOptions

SEPARATORS = {"tab": "\t", ";": ";", "|": "|", ",": ",", "space": " "}
_MISSING = re.compile(
    r"|[-+]?(nan|inf|infinity)|-?nan\(\w*\)|n/?a|n\.a\.?|#n/?[av]|<na>|null|none|nil|no ?value"
    r"|missing|burnout|\+{3,}|[-–—?*.]+|#div/0!|#value!|#num!|#ref!|-?1[.,]#(inf|ind|qnan)\d*",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"\s*(#(?!(N/?[AV]|DIV/0!|VALUE!|NUM!|REF!)(\W|$))|//|%(?=\s*\w)|!)")
_SPACED_CELL = re.compile(rf'(?:{DATE} )?{CLOCK}(?<! )(?!\S)|"[^"]*"|\S+')
_WORD_GAP = re.compile(r"(?<=[^\W\d]{2}) (?=[^\W\d])(?!(?i:nan|inf)\b)")
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
_BLANK_GROUPING = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")
_UNSIGNED = r"[.,]?\d[\d.,]*(?:[eEdD][+-]?\d+)?"
_ODD_SPELLING = re.compile(
    rf"(?P<sign>[-+−]) +(?P<spaced>{_UNSIGNED})|\( ?(?P<bracketed>{_UNSIGNED}) ?\)"
    rf"|(?P<trailed>{_UNSIGNED})[-−]|(?P<mantissa>[-+]?\d?[.,]\d+)(?P<exponent>[-+]\d{{3}})"
    r"|(?P<whole>[-+]?\d+),"
)
_TO_PYTHON = str.maketrans("dD−–", "ee--")


def _number_pattern(decimal: str, grouping: str | None) -> re.Pattern[str]:
    grouped = rf"(?![\d.,]*[eEdD])[1-9]\d{{0,2}}(?:[{grouping}]\d{{3}})+"  # never with an exponent
    whole = rf"(?:{grouped}|\d+)" if grouping else r"\d+"
    fraction = r"(?:\.\d*)?" if decimal == "." else r"(?:,\d+)?"
    return re.compile(rf"[+\-−–]?(?:{whole}{fraction}|[{decimal}]\d+){_EXPONENT}", re.ASCII)


_OTHER_MARK = {".": ",", ",": "."}
_PLAIN = {mark: _number_pattern(mark, None) for mark in ".,"}
_GROUPED = {mark: _number_pattern(mark, other) for mark, other in _OTHER_MARK.items()}


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_stamp(cell: str) -> bool:
    return STAMP.fullmatch(cell) is not None


def _usual(cell: str) -> str:
    """A number that is spelt as + 100.0, (12.5), 12.5-, 2.5-114 or "0,", in the usual way."""
    cell = _BLANK_GROUPING.sub("", cell)
    if odd := _ODD_SPELLING.fullmatch(cell):
        if odd["spaced"]:
            return odd["sign"] + odd["spaced"]
        if odd["mantissa"]:
            return f"{odd['mantissa']}e{odd['exponent']}"
        return odd["whole"] or "-" + (odd["bracketed"] or odd["trailed"])
    return cell


@lru_cache(maxsize=1 << 14)  # each test of the layout looks at the same cells
def _marks_that_fit(cell: str) -> str:
    plain = _usual(bare(cell))
    return "".join(mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(plain))


def is_value(cell: str) -> bool:
    """A number under either decimal mark, or a date or clock time."""
    return bool(_marks_that_fit(cell)) or is_stamp(cell)


def _untouched(cell: str) -> list[str]:
    """Fixed-width numbers that fill their fields, as in 2.3E-2-1.6E-2 or 1234.501250.25."""
    last = re.search(r"\.(\d+)(?:[eEdD][-+]?(\d+))?$", cell) if cell.count(".") > 1 else None
    if not last:
        return [cell]
    exponent = rf"[eEdD][-+]?\d{{{len(last[2])}}}" if last[2] else ""
    same_shape = re.findall(rf"(?:[-+]\d*|\d+)\.\d{{{len(last[1])}}}{exponent}", cell)
    if "".join(same_shape) == cell:
        return same_shape
    by_sign = re.split(r"(?<=[\d.])(?=[-+])", cell)
    return (
        by_sign if all("." in part and _PLAIN["."].fullmatch(part) for part in by_sign) else [cell]
    )


@dataclass(frozen=True)
class Dialect:
    separator: str  # " " stands for any run of white space
    decimal: str = "."
    grouped: bool = False  # whether the other mark groups thousands
    labels: frozenset[int] = frozenset()  # columns of text, which are passed over
    has_units: bool = False  # whether numbers have their unit typed beside them
    has_phrases: bool = False  # whether words with one space between them make one label

    def split(self, line: str) -> list[str]:
        line = marked(line) if self.has_units else line
        if self.separator == " ":
            line = _WORD_GAP.sub("\u00a0", line) if self.has_phrases else line
            if '"' in line or ":" in line:
                return [match[0].strip('"') for match in _SPACED_CELL.finditer(line)]
            return [
                part for cell in re.findall(r"[^ \t]+", line.strip()) for part in _untouched(cell)
            ]
        if '"' in line:
            try:
                cells = next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
            except csv.Error:
                cells = [line]
        else:
            cells = line.split(self.separator)
        return [cell.strip() for cell in cells]

    def number(self, cell: str) -> float | None:
        """The cell's value, NaN if it is missing, or None if it is not a number."""
        if not _PLAIN[self.decimal].fullmatch(cell):
            cell = _usual(bare(cell))
            if not (_GROUPED if self.grouped else _PLAIN)[self.decimal].fullmatch(cell):
                return math.nan if is_missing(cell) else None
            cell = cell.replace(_OTHER_MARK[self.decimal], "")
        return float(cell.replace(",", ".").translate(_TO_PYTHON))


def _is_pure(cells: list[str]) -> bool:
    return sum(map(is_value, cells)) > 1 and not _text_columns(cells)


def _value_coverage(separator: str, lines: list[str]) -> int:
    """How many of the sample's lines hold values under this separator, and how wholly."""
    split, total = Dialect(separator).split, 0
    for line in lines:
        cells = split(line)
        text = sum(len(cell) for cell in cells if not is_value(cell) and not is_missing(cell))
        if any(map(is_value, cells)):
            total += len(line) - text + 8 * (text == 0)
    return total


def _comma_separates(lines: list[str]) -> bool:
    """Whether lines such as `12,5` hold two whole numbers, or one with a decimal comma."""
    rows = [line.strip() for line in lines if is_value(line.strip())]
    if any("," not in row or re.search(r",0\d|^-0,", row) for row in rows):
        return False
    above = lines[: [line.strip() for line in lines].index(rows[0])]
    heading = Dialect(",").split(above[-1]) if above else []
    if len(heading) == 2 and (len(above) > 1 or len(heading[1]) < 2 or not units.find(heading[1])):
        return True
    wholes = [row.partition(",")[0] for row in rows]
    counts_up = all(w.isdigit() for w in wholes) and all(
        int(a) < int(b) for a, b in pairwise(wholes)
    )
    if heading and not counts_up:
        return False
    raise InputError(
        f"'{rows[0]}' can be read two ways: as two columns, or as one with a decimal comma. "
        'Set separator = "," or decimal = "," under [history].'
    )


def _tabs_separate(lines: list[str]) -> bool:
    """Whether the last rows have tabs between all their values, and spaces only within text."""
    rows = [Dialect("\t").split(line) for line in lines[len(lines) // 2 :]]
    rows = [row for row in rows if any(map(is_value, row))]
    spaced = (cell.split() for row in rows for cell in row if not is_value(cell))
    has_numbers_in_a_cell = any(words and all(map(is_value, words)) for words in spaced)
    return bool(rows) and min(map(len, rows)) > 1 and not has_numbers_in_a_cell


def _separator(lines: list[str], options: ReadOptions) -> str:
    if options.separator:
        return SEPARATORS[options.separator]
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE)
    if declared and declared[1] in SEPARATORS.values():
        return declared[1]
    scores = {separator: _value_coverage(separator, lines) for separator in SEPARATORS.values()}
    best = max(scores, key=scores.__getitem__)
    if best == " ":  # words in a preamble can tip the score, but the rows themselves decide
        pure = {mark: sum(_is_pure(Dialect(mark).split(line)) for line in lines) for mark in "\t "}
        best = "\t" if pure["\t"] >= 0.9 * pure[" "] > 0 or _tabs_separate(lines) else best
    valued = [line for line in lines if any(map(is_value, Dialect(best).split(line)))]
    whole = [line for line in lines if is_value(line.strip().strip('"'))]
    one_column = whole and len(whole) >= len([x for x in valued if not re.search("[A-Za-z]{2}", x)])
    if not one_column:
        return best
    commas = [line for line in whole if "," in line and '"' not in line]
    if commas and options.decimal != "," and _comma_separates(lines):
        return ","
    return "\t"


def _decimal(rows: list[list[str]], separator: str) -> tuple[str, bool]:
    """The decimal mark, and whether the other mark is seen grouping thousands."""
    rows = [[bare(cell) for cell in row] for row in rows]
    fits = {cell: _marks_that_fit(cell) for row in rows for cell in row}
    votes = Counter(marks for marks in fits.values() if len(marks) == 1)
    if votes:
        mark = votes.most_common(1)[0][0]
        return mark, any(m == mark and _OTHER_MARK[mark] in cell for cell, m in fits.items())
    for column in range(max(map(len, rows), default=0)):
        cells = [row[column] for row in rows if column < len(row) and fits[row[column]]]
        marked = [cell for cell in cells if "," in cell or "." in cell]
        # Among small whole numbers, 1.200 in a semicolon file is likely twelve hundred.
        doubtful_point = separator == ";" and len(marked) < len(cells)
        if marked and ("," in marked[0] or doubtful_point):
            raise InputError(
                f"'{marked[0]}' can be read two ways: its mark may be a decimal mark or may group "
                'thousands. Set decimal = "," or decimal = "." under [history].'
            )
    return ".", False


def _text_columns(row: list[str]) -> frozenset[int]:
    return frozenset(i for i, cell in enumerate(row) if not is_value(cell) and not is_missing(cell))


def _label_columns(rows: list[list[str]]) -> frozenset[int]:
    """Columns of text within the table, as opposed to the text of a preamble."""
    shapes = [_text_columns(row) for row in rows]
    pure = [row for row, shape in zip(rows, shapes, strict=True) if not shape]
    runs = [(len(list(run)), at, shape) for at, (shape, run) in enumerate(groupby(shapes)) if shape]
    if not runs:
        return frozenset()
    length, _, shape = max(runs)
    if length > 1 and (length > 10 * len(pure) or len(pure) < 2):
        return shape
    valued = {i for row in pure for i, cell in enumerate(row) if is_value(cell)}
    remarks = [shape for shape in shapes if not shape & valued]
    return frozenset().union(*remarks) if pure else frozenset()


def _has_phrases(lines: list[str]) -> bool:
    """Whether the last rows differ in length only by the words in a column of labels."""
    plain, joined = (
        {
            len(row)
            for row in map(way.split, lines[len(lines) // 2 :][-50:])
            if any(map(is_value, row))
        }
        for way in (Dialect(" "), Dialect(" ", has_phrases=True))
    )
    return len(joined) == 1 < len(plain)


def detect(sample: list[str], options: ReadOptions) -> Dialect:
    """`sample` holds lines from all over the file, in order."""
    lines = [line for line in sample if line.strip() and not is_comment(line)]
    if not lines:
        raise InputError("the file holds no numbers. Choose a table with a row per sample.")
    has_units = are_typed(lines)
    lines = list(map(marked, lines)) if has_units else lines
    dialect = Dialect(_separator(lines, options), has_units=has_units)
    dialect = replace(dialect, has_phrases=dialect.separator == " " and _has_phrases(lines))
    rows = [row for row in map(dialect.split, lines) if any(map(is_value, row))]
    labels = _label_columns(rows)
    if options.decimal:
        return replace(dialect, decimal=options.decimal, grouped=True, labels=labels)
    table_rows = [
        [cell if i not in labels else "" for i, cell in enumerate(row)]
        for row in rows
        if _text_columns(row) <= labels
    ]
    decimal, grouped = _decimal(table_rows, dialect.separator)
    return replace(dialect, decimal=decimal, grouped=grouped, labels=labels)
