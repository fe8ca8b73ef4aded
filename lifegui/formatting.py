"""Numbers as people read and type them."""

import math
import re

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def number(value: float | None, digits: int = 4) -> str:
    """`value` to a few significant digits, as in 1168 or 2.914×10⁵."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    if -3 <= int(exponent) <= 3:
        text = f"{float(f'{mantissa}e{exponent}') + 0.0:.{digits + 4}g}"
    else:
        text = f"{float(mantissa):.{digits}g}×{power_of_ten(int(exponent))}"
    return text.removeprefix("1×").replace("-", "−")


def editable(value: float) -> str:
    """`value` for a text field: short, and precise enough to be typed back."""
    plain = f"{value:.10g}"
    mantissa, _, exponent = f"{value:.9e}".partition("e")
    short = f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    return short if "e" in plain or (abs(value) >= 1e5 and len(short) < len(plain)) else plain


def parse_number(text: str) -> float:
    """Read a typed number: 1e6, 2,5, 1 000 and 3×10⁵ all work. Raises ValueError otherwise."""
    typed = text.strip()
    plain = re.sub(r"(?<=\d)[ \u00a0\u202f'](?=\d{3}(?!\d))", "", typed)
    plain = re.sub(r"^10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹^])", "1×10", plain)
    plain = re.sub(r"\s*[×x·*]\s*10(\^|(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]))", "e", plain).translate(_PLAIN_DIGITS)
    if COMMA_OR_THOUSANDS.fullmatch(plain):
        raise ValueError(
            f"'{typed}' can be read two ways: "
            f"type {plain.replace(',', '.')} or {plain.replace(',', '')}"
        )
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        raise ValueError(f"'{typed}' is not a number: type one such as 250, 0,5 or 1e6")
    return float(plain)


def for_spreadsheet(text: str) -> str:
    """A shown number as a spreadsheet reads it: 2.9×10⁵ becomes 2.9e5. Other text is kept."""
    match = re.fullmatch(r"(−?)(?:([\d.]+)|(?:([\d.]+)×)?10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+))( \S+|%)?", text)
    if not match:
        return text
    sign, plain, mantissa, exponent, unit = match.groups("")
    return (sign + (plain or f"{mantissa or 1}e{exponent}")).translate(_PLAIN_DIGITS) + unit
