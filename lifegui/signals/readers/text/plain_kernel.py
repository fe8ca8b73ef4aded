"""Reading rows of plain numbers from ASCII, for files long enough to repay a kernel."""

import math
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.jit import helper, kernel

_POWERS = np.array([float(10**power) for power in range(23)])  # all exact
_LINE_END, _SPACE, _PLUS, _MINUS, _ZERO, _LETTER_E = b"\n +-0e"
_u: Any = np.uint64


@helper
def _halves(value: float) -> tuple[float, float]:
    high = value * 134217729.0 - (value * 134217729.0 - value)
    return high, value - high


@helper
def _scaled(digits: int, exponent: int) -> float:
    """digits·10^exponent, rounded as float() would, or NaN where that takes more work."""
    if abs(exponent) >= len(_POWERS) or (digits > 2**53 and exponent > 0):
        return math.nan
    whole, power = float(digits), float(_POWERS[abs(exponent)])
    if digits <= 2**53:
        return whole * power if exponent > 0 else whole / power
    # Dekker's exact product gives the remainder of the division.
    rough = whole / power
    (a, b), (c, d), product = _halves(rough), _halves(power), rough * power
    remainder = (whole - product) - (a * c - product + a * d + b * c + b * d)
    return rough + (remainder + (digits - int(whole))) / power


@helper
def _digits(text: Any, at: int, value: int) -> tuple[int, int]:
    """`value` with the digits at `at` appended, and their end. It is negative if it is too long."""
    while _ZERO <= text[_u(at)] <= _ZERO + 9:
        value = value * 10 + (text[_u(at)] - _ZERO) if 0 <= value < 9 * 10**17 else -1
        at += 1
    return value, at


@helper
def _number(text: Any, at: int, mark: int) -> tuple[float, int]:
    sign = text[_u(at)]
    start = at + (sign == _MINUS) + (sign == _PLUS)
    digits, at = _digits(text, start, 0)
    count, exponent = at - start, 0
    if text[_u(at)] == mark:
        digits, end = _digits(text, at + 1, digits)
        count, exponent, at = count + end - at - 1, at + 1 - end, end
    if text[_u(at)] | 32 == _LETTER_E:
        start = at + 1 + (text[at + 1] == _MINUS) + (text[at + 1] == _PLUS)
        power, end = _digits(text, start, 0)
        count = count if end > start and power >= 0 else 0
        exponent, at = exponent + (-power if text[at + 1] == _MINUS else power), end
    if count == 0 or digits < 0:
        return math.nan, at
    return _scaled(digits, exponent) * (1 - 2 * (sign == _MINUS)), at


@kernel
def plain_columns(text: Any, separator: int, mark: int, width: int) -> Floats:
    """A row of values per column; empty if any line is not `width` plain numbers.

    `text` must end with a line end, which stops every scan.
    """
    rows = 0
    for index in range(len(text)):
        rows += text[index] == _LINE_END
    columns, at = np.empty((width, rows)), 0
    for row in range(rows):
        for column in range(width):
            while text[_u(at)] == _SPACE:
                at += 1
            columns[column, row], at = _number(text, at, mark)
            ending = _LINE_END if column == width - 1 else separator
            if text[_u(at)] != ending or math.isnan(columns[column, row]):
                return np.empty((0, 0))
            at += 1
    return columns
