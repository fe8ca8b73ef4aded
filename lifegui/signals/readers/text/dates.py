"""Date and clock columns, as seconds from the first row."""

import re
from collections.abc import Mapping
from datetime import date

import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats, Indices

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH_NAME = f"(?i:{'|'.join(_MONTHS)})"
DATE = rf"(\d{{1,4}})([-/.]| (?={_MONTH_NAME}))(\d{{1,2}}|[A-Za-z]{{3}})\2(\d{{4}}|\d{{1,2}})"
CLOCK = r"(\d{1,5}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([AaPp])[Mm])? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?"
STAMP = re.compile(rf"(?=\d)(?:{DATE}(?:[ T_-]+(?=\d)|$))?(?:{CLOCK})?")
_DAY = 86400.0


def _day(match: re.Match[str], day_first: bool) -> int:
    first, _, middle, last = match.groups()[:4]
    if middle.isalpha():
        middle, day_first = str(_MONTHS.index(middle.lower()) + 1), True
    if len(first) == 4:
        return date(int(first), int(middle), int(last)).toordinal()
    day, month = (first, middle) if day_first else (middle, first)
    return date(int(last) + (2000 if len(last) < 4 else 0), int(month), int(day)).toordinal()


def _clock(match: re.Match[str]) -> float:
    hours, minutes, seconds, half, zone = match.groups()[4:]
    if hours is None:
        return 0.0
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    total = hour * 3600 + int(minutes) * 60 + float((seconds or "0").replace(",", "."))
    if zone and zone[0] in "+-":
        offset = int(zone[1:3]) * 3600 + int(zone[3:].lstrip(":") or 0) * 60
        total -= offset if zone[0] == "+" else -offset
    return total


def _days(matches: Mapping[int, re.Match[str]], order: str | None) -> Floats:
    """Days from the first stamp, in the one order of day and month that makes sense."""
    sample = next(iter(matches.values()))
    day_first = {"day_first": [True], "month_first": [False]}.get(order or "", [True, False])
    if sample[2] == "." and not order:
        day_first = [True]
    readings, fault = [], (0, "")
    for choice in day_first:
        days = []
        for line, match in matches.items():
            try:
                days.append(_day(match, choice))
            except (ValueError, AttributeError):
                fault = max(fault, (line, match[0]))
                break
        else:
            readings.append(np.array(days, float) - days[0])
    if not readings:
        raise InputError(f"line {fault[0]}: '{fault[1]}' is not a date like the others. Mend it.")
    if not np.array_equal(readings[0], readings[-1]):
        raise InputError(
            f"line {next(iter(matches))}: the date '{sample[0]}' can be read two ways. "
            'Set date_order = "day_first" or "month_first" under [history].'
        )
    return np.asarray(readings[0])


def from_minutes(stamp: str) -> str:
    """mm:ss as a clock."""
    minutes, _, rest = stamp.partition(":")
    is_short = minutes.isdecimal() and rest.isdecimal()
    return f"{int(minutes) // 60}:{int(minutes) % 60:02}:{rest}" if is_short else stamp


def seconds(stamps: Mapping[int, str], lines: Indices, order: str | None) -> Floats:
    """Seconds from the first stamp for each of `lines`; NaN where a line has none."""
    matches = {
        line: match for line in lines.tolist() if (match := STAMP.fullmatch(stamps.get(line, "")))
    }
    clock = np.array([_clock(match) for match in matches.values()])
    if any(match[1] for match in matches.values()):
        elapsed = _days(matches, order) * _DAY + (clock - clock[0])
    else:
        midnights = np.cumsum(np.diff(clock, prepend=clock[0]) < -_DAY / 2)
        elapsed = midnights * _DAY + (clock - clock[0])
    values = np.full(len(lines), np.nan)
    values[np.isin(lines, list(matches))] = elapsed
    return values


def clock_changes(elapsed: Floats) -> Floats:
    """For each step between times in seconds: the hours, −1, 0 or 1, that a clock has jumped."""
    steps = np.diff(elapsed)
    usual = float(np.median(steps[steps > 0])) if (steps > 0).any() else 0.0
    hours = np.round((steps - usual) / 3600)
    is_jump = (np.abs(hours) == 1) & (
        np.abs(steps - usual - 3600 * hours) <= min(max(usual / 2, 60), 900)
    )
    return np.asarray(np.where(is_jump, hours, 0.0))


def without_clock_changes(elapsed: Floats) -> Floats:
    known = np.isfinite(elapsed)
    mended = elapsed.copy()
    mended[known] -= 3600 * np.cumsum(np.append(0, clock_changes(elapsed[known])))
    return mended
