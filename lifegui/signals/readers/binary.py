"""What the readers of binary formats share."""

import math
import re

import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats


def cut_off(form: str) -> InputError:
    return InputError(f"the {form} file is shorter than its header says. Copy it again.")


def samples(data: bytes | memoryview, form: str, dtype: str, count: int, offset: int = 0) -> Floats:
    if min(count, offset) < 0 or offset + count * np.dtype(dtype).itemsize > len(data):
        raise cut_off(form)
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, dtype, count, offset).astype(float)


def label(raw: bytes, code_page: str = "cp1252") -> str:
    """A name or a unit, up to its terminator. Newer programs write UTF-8 into the same fields."""
    raw = raw.partition(b"\0")[0]
    try:
        return raw.decode().strip()
    except UnicodeDecodeError:
        return raw.decode(code_page, "replace").strip()


def header_number(text: str, what: str) -> float:
    """In any spelling: 2, 2., 5e-05, 3.9E-003, 1D0 or 0,5."""
    try:
        value = float(re.sub("[dD]", "e", text.strip()).replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            f"the header's {what} is '{text.strip():.40}', and no number. Export the file again."
        )
    return value


def header_count(text: str, what: str) -> int:
    value = header_number(text, what)
    if value < 0 or not value.is_integer():
        raise InputError(
            f"the header's {what} is {text.strip():.40}, and no count. Export the file again."
        )
    return int(value)
