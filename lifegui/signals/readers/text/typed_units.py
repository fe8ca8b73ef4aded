"""Numbers with their unit typed beside them, such as 12.5 MPa or 0.5%."""

import re

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats, Indices
from lifegui.signals import units

UNIT_MARK = "\ue000"  # binds a unit to its number, so that a space between them separates nothing
_AFTER_NUMBER = re.compile(
    r'(?<=\d)(?![eE][-+]?\d)(\.?)([ \u00a0\u202f]?)([^\s\d.,;:|"+()-][^\s,;|"]*)'
)
_ALONE = "shNK%V"  # any other single letter is as likely a label
_WITH_UNIT = re.compile(rf'([^{UNIT_MARK}]*){UNIT_MARK}([^\s,;|"]*)')
_STARTS_WITH_NUMBER = re.compile(rf'(?:^|[\s,;|"])[-+−(]?[.,]?\d[\d.,eE+-]*{UNIT_MARK}')


def marked(line: str) -> str:
    def bound(match: re.Match[str]) -> str:
        word = match[3]
        is_unit = word in _ALONE if len(word) == 1 else units.is_unit(word)
        return f"{match[1]}{UNIT_MARK}{word}" if is_unit else match[0]

    return _AFTER_NUMBER.sub(bound, line)


def bare(cell: str) -> str:
    match = _WITH_UNIT.fullmatch(cell) if UNIT_MARK in cell else None
    return match[1] if match else cell


def unmarked(cell: str) -> str:
    return cell.replace(UNIT_MARK, " ")


def are_typed(lines: list[str]) -> bool:
    """Whether the table's rows have them, and not only its preamble."""
    rows = [line for line in lines if re.search(r"\d", line)]
    rows = rows[len(rows) // 2 :][-200:]
    return sum(bool(_STARTS_WITH_NUMBER.search(marked(row))) for row in rows) >= max(
        0.3 * len(rows), 1
    )


def in_one_unit(
    values: Floats, lines: Indices, typed: dict[int, str], heading: str
) -> tuple[Floats, str]:
    """A column's values and unit. `typed` has the units by line; `heading` serves the others."""
    stated = [typed.get(line, "") for line in lines.tolist()]
    first, result = next(filter(None, stated), ""), values.copy()
    if not first:
        return values, heading
    # 0.5 % is 0.005 whatever the heading says. Any other disagreement is the user's to settle.
    unit = heading if heading and units.converted(1.0, first, heading) is not None else first
    if units.is_unit(heading) and (
        unit != heading or (first != "%" and units.agreed(heading, first) != heading)
    ):
        return values, units.agreed(heading, first)
    for row, own in enumerate(stated):
        value = units.converted(values[row], own or heading, unit) if own or heading else None
        if value is None and (own or abs(values[row]) > 0):
            has = f"the unit {own}" if own else "no unit"
            raise InputError(
                f"line {lines[row]} has {has}, but its column is in {unit}. Correct it."
            )
        result[row] = values[row] if value is None else value
    return result, unit
