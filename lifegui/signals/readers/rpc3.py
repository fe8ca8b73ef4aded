"""MTS RPC III time histories: 128-byte header entries, then each channel's samples in groups."""

from pathlib import Path

import numpy as np

from lifegui.errors import InputError
from lifegui.files import read_bytes
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.binary import cut_off, header_count, header_number, label
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import Channel, ReadOptions, Table

_BLOCK, _ENTRY, _KEY = 512, 128, 32
_ORDERS = {"BINARY": "<", "BINARY_IEEE_LITTLE_END": "<", "BINARY_IEEE_BIG_END": ">"}
_TYPES = {"SHORT_INTEGER": "i2", "FLOATING_POINT": "f4", "DOUBLE_PRECISION": "f8"}
_FULL_SCALE = 32752


class _Header:
    def __init__(self, data: bytes) -> None:
        self.entries: dict[str, str] = {}
        self._take(data[:_BLOCK])
        self.size = self.count("NUM_HEADER_BLOCKS") * _BLOCK
        if not _BLOCK <= self.size <= len(data):
            raise cut_off("RPC III")
        self._take(data[: min(self.size, self.count("NUM_PARAMS") * _ENTRY)])

    def _take(self, data: bytes) -> None:
        for at in range(0, len(data), _ENTRY):
            self.entries[label(data[at : at + _KEY]).upper()] = label(data[at + _KEY : at + _ENTRY])

    def text(self, key: str, default: str | None = None) -> str:
        if (value := self.entries.get(key) or default) is None:
            raise InputError(f"the RPC III header has no {key}. Export the file again.")
        return value

    def count(self, key: str, default: str | None = None) -> int:
        return header_count(self.text(key, default), key)

    def choice(self, key: str, known: dict[str, str], default: str | None = None) -> str:
        if (value := self.text(key, default).upper()) not in known:
            raise InputError(
                f"the RPC III header's {key} is {value:.40}, which LifeGUI does not read. Export "
                f"it as {' or '.join(known)}."
            )
        return known[value]


def _stored(data: bytes, header: _Header, dtype: np.dtype[np.generic], rows: int) -> list[Floats]:
    count, group = header.count("CHANNELS"), header.count("PTS_PER_GROUP")
    limits.check("channels", count)
    if not count or not group:
        raise InputError("the RPC III header has no CHANNELS or no PTS_PER_GROUP. Export it again.")
    values = np.frombuffer(data, dtype, (len(data) - header.size) // dtype.itemsize, header.size)
    whole, rest = divmod(rows, group)
    tail = values[whole * group * count :]
    # Some writers leave the padding out. A padded file that is cut may have the same length.
    after_first = tail[rest:group]
    is_padded = len(tail) != count * rest or (after_first == after_first[:1]).all()
    stride = group if is_padded else rest
    if len(values) < whole * group * count or (rest and len(tail) < (count - 1) * stride + rest):
        raise cut_off("RPC III")
    groups = values[: whole * group * count].reshape(whole, count, group) if whole else None
    channels: list[Floats] = []
    for index in range(count):
        channels.append(channel := np.empty(rows))
        with np.errstate(invalid="ignore"):
            if groups is not None:
                channel[: whole * group].reshape(whole, group)[:] = groups[:, index]
            channel[whole * group :] = tail[index * stride :][:rest]
    return channels


def _float_scale(
    header: _Header, number: int, values: Floats, scale: float, options: ReadOptions
) -> float:
    """Programs disagree on whether SCALE applies to floats, so the file must show which it is."""
    peak = float(np.abs(values[np.isfinite(values)]).max(initial=0))
    if scale == 1 or not peak:
        return 1.0
    if options.apply_scale is not None:
        return scale if options.apply_scale else 1.0
    stated = header.text(f"NCODE_STAT1_CHAN_{number}", "").split(",")[:2]
    stated += [header.text(f"{end}_LIMIT.CHAN_{number}", "") for end in ("UPPER", "LOWER")]
    for pair in (stated[:-2], stated[-2:]):
        largest = max((abs(header_number(text, "limit")) for text in pair if text), default=1.0)
        for factor in (1.0, scale):
            if largest != 1 and abs(abs(factor) * peak / largest - 1) < 1e-3:
                return factor
    if abs(peak - abs(scale) * _FULL_SCALE) < 2e-3 * peak:  # the step that integers would have had
        return 1.0
    raise InputError(
        f"the samples are floating-point, and SCALE.CHAN_{number} is {scale:g}, which some "
        f"programs apply and others do not. The channel's peak is {peak:.4g} without it. Set "
        "apply_scale = true or apply_scale = false under [history]."
    )


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    data = read_bytes(path)
    header, warnings = _Header(data), []
    header.choice("FILE_TYPE", {"TIME_HISTORY": ""}, "TIME_HISTORY")
    dtype = np.dtype(
        header.choice("FORMAT", _ORDERS) + header.choice("DATA_TYPE", _TYPES, "SHORT_INTEGER")
    )
    if header.count("PARTITIONS", "1") > 1:
        raise InputError("the RPC III file has several PARTITIONS. Export it with one.")
    frame, halves = header.count("PTS_PER_FRAME"), bool(header.count("HALF_FRAMES", "0"))
    rows = header.count("FRAMES") * frame
    kept = min(header.count("SAMPLES", "0") or rows, rows)
    channels = _stored(data, header, dtype, rows + frame * halves)
    if halves:
        warnings.append("The half frames that the header adds at both ends were left out.")
    if (repeats := header.count("REPEATS", "0")) > 1:
        warnings.append(f"The header's REPEATS plays the record {repeats} times; it was read once.")
    step = header_number(header.text("DELTA_T"), "DELTA_T")
    has_time = "PEAK" not in header.text("TIME_TYPE", "").upper()
    found = []
    for number, stored in enumerate(channels, start=1):
        monitor.report(number / len(channels))
        key, values = f"SCALE.CHAN_{number}", stored[frame // 2 * halves :][:kept]
        scale = header_number(header.text(key, "1" if dtype.kind == "f" else None), key)
        with np.errstate(all="ignore"):
            values *= (
                _float_scale(header, number, values, scale, options) if dtype.kind == "f" else scale
            )
        name, unit = (header.text(f"{part}.CHAN_{number}", "") for part in ("DESC", "UNITS"))
        found.append(Loose(Channel(name, unit, values), step=step * has_time))
    return table_of(found, options, warnings)
