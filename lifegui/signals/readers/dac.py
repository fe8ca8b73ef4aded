"""nCode DAC: one channel of 32-bit floats, in either byte order, after a header of 512 bytes."""

from pathlib import Path

import numpy as np

from lifegui.errors import InputError
from lifegui.files import read_bytes
from lifegui.mechanics.progress import Monitor
from lifegui.signals import units
from lifegui.signals.table import Channel, ReadOptions, Table

_HEADER = 512
_NAME, _UNIT, _TIME_UNIT = slice(356, 380), slice(432, 448), slice(448, 464)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    data = read_bytes(path)
    room = (len(data) - _HEADER) // 4

    def text(place: slice) -> str:
        return data[place].decode("cp1252", "replace").strip("\0 ")

    for order in "<>" if room > 0 else "":
        count, rate = np.frombuffer(data, f"{order}f4", 2).tolist()
        # The last record is filled up with values that are not data, so the count must be trusted.
        if max(room - 256, 0) < count <= room and count.is_integer() and 1e-12 < rate < 1e12:
            with np.errstate(invalid="ignore"):
                values = np.frombuffer(data, f"{order}f4", int(count), _HEADER).astype(float)
            unit = units.find(text(_TIME_UNIT) or "s")
            step = 3600 * unit.to_base(1 / rate) if unit and unit.quantity == "time" else None
            return Table((Channel(text(_NAME), text(_UNIT), values),), step=step)
    raise InputError(
        "not a whole nCode DAC file: its length does not match its header. Copy it again."
    )
