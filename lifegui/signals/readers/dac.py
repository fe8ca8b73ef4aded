"""nCode DAC: one channel of 32-bit floats, in either byte order, after a header of 512 bytes."""

import struct
from pathlib import Path

from lifegui.errors import InputError
from lifegui.files import read_bytes
from lifegui.mechanics.progress import Monitor
from lifegui.signals import units
from lifegui.signals.readers.binary import label, samples
from lifegui.signals.readers.grouping import plausible
from lifegui.signals.table import Channel, ReadOptions, Table

_HEADER = 512
_MOST_PADDING = 1024  # values
_NAME, _UNIT, _TIME_UNIT = slice(356, 380), slice(432, 448), slice(448, 464)
_REST_OF_UNIT = slice(136, 148)
_NUMBER_FORMATS = {b"\x03\x00": "<", b"\x00\x0c": ">", b"\x00\x00": "<>"}  # IEEE, or not stated


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    data = read_bytes(path)
    room, stated = (len(data) - _HEADER) // 4, data[130:132]
    if room > 0 and stated not in _NUMBER_FORMATS and stated[::-1] not in _NUMBER_FORMATS:
        raise InputError(
            f"the DAC header's data format is {max(stated)}, and not IEEE floats (3 or 12). Export "
            "the file again."
        )
    for order in _NUMBER_FORMATS.get(stated, "<>") if room > 0 else "":
        count, rate, origin, increment = struct.unpack_from(f"{order}4f", data)
        exact, version = struct.unpack_from(f"{order}i62xh", data, 124)
        if version > 1 and exact > 0:  # a float cannot count past 2²⁴
            count = float(exact)
        # The last record is filled up with values that are not data, so the count must be trusted.
        is_whole = max(room - _MOST_PADDING, 0) < count <= room and count.is_integer()
        if is_whole and (step := plausible(1 / rate if rate > 0 else increment)):
            values = samples(data, "nCode DAC", f"{order}f4", int(count), _HEADER)
            unit, time_unit = data[_UNIT], label(data[_TIME_UNIT]) or "s"
            unit += data[_REST_OF_UNIT] if unit[-1:] not in b"\0 " else b""
            return Table(
                (Channel(label(data[_NAME]), label(unit), values),),
                step=units.in_seconds(step, time_unit),
                start=units.in_seconds(origin, time_unit),
            )
    raise InputError(
        "not a whole nCode DAC file: its length does not match its header. Copy it again."
    )
