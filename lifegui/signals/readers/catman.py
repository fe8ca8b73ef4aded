"""HBM catman's binary files: a header per channel, then each channel's 8-byte floats in turn."""

import struct
from pathlib import Path

import numpy as np

from lifegui.errors import InputError
from lifegui.files import read_bytes
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import Channel, ReadOptions, Table

_RESERVED_TEXTS = 32


class _Cursor:
    def __init__(self, data: bytes, place: int) -> None:
        self._data, self.place = data, place

    def number(self, code: str) -> int:
        (value,) = struct.unpack_from(f"<{code}", self._data, self.place)
        self.place += struct.calcsize(f"<{code}")
        return int(value)

    def text(self) -> str:
        length = self.number("H")
        self.place += length
        return self._data[self.place - length : self.place].decode("cp1252", "replace").strip()


def _headers(data: bytes) -> tuple[int, list[tuple[int, str, str]]]:
    """Where the samples start, and each channel's length, name and unit."""
    cursor = _Cursor(data, 2)
    start = cursor.number("I")
    for _ in range(1 + _RESERVED_TEXTS):
        cursor.text()
    count, _longest = cursor.number("H"), cursor.number("I")
    channels = [_Cursor(data, cursor.number("I")) for _ in range(count)]  # each at its length
    return start, [(each.number("I"), each.text(), each.text()) for each in channels]


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    data = read_bytes(path)
    try:
        start, headers = _headers(data)
    except struct.error:
        raise InputError("not a whole catman file: its header is damaged. Copy it again.") from None
    if start + 8 * sum(length for length, _, _ in headers) > len(data):
        raise InputError(
            "the catman file is cut off, or holds 2- or 4-byte samples. Save it from catman again "
            "with 8-byte precision."
        )
    found = []
    for length, name, unit in headers:
        found.append(Loose(Channel(name, unit, np.frombuffer(data, "<f8", length, start).copy())))
        start += 8 * length
    return table_of(found, options)
