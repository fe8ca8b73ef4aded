"""imc FAMOS, format 2: keys such as `|CD,1,13,0.1,1,1,s,0,0,0;`, with the samples in CS keys."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

import numpy as np

from lifegui.errors import InputError
from lifegui.files import read_bytes
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.progress import Monitor
from lifegui.signals import units
from lifegui.signals.readers.binary import cut_off, header_count, header_number, label, samples
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import Channel, ReadOptions, Table

_KEY = re.compile(rb"[\s\0]*\|([CN][A-Za-z]), *(\d{1,3}), *(\d{1,19}) *,")
_TYPES = {1: "u1", 2: "i1", 3: "<u2", 4: "<i2", 5: "<u4", 6: "<i4", 7: "<f4", 8: "<f8"}
_SIX_BYTES = 13
_HARMLESS = ("CB", "CT", "CI", "CZ")  # groups, texts, single values and the z axis
_REAL, _TIME_AND_VALUE, _CURVE = 1, 2, 3


class _Key:
    """Its parameters, read in turn."""

    def __init__(self, name: str, version: int, body: memoryview) -> None:
        self.name, self.version, self.body, self._at = name, version, body, 0

    def _word(self) -> str:
        word = bytes(self.body[self._at : self._at + 80]).partition(b",")[0]
        self._at += len(word) + 1
        return word.decode("latin-1")

    def count(self) -> int:
        return header_count(self._word(), f"key {self.name}")

    def number(self) -> float:
        return header_number(self._word(), f"key {self.name}")

    def text(self, code_page: str) -> str:
        length = self.count()
        is_quoted = bytes(self.body[self._at : self._at + length + 2 : length + 1]) == b'""'
        start, self._at = self._at + is_quoted, self._at + length + 1 + 2 * is_quoted
        return label(bytes(self.body[start : start + length]), code_page)

    def rest(self) -> memoryview:
        return self.body[self._at :]


@dataclass(frozen=True)
class _Timing:
    step: float = 0.0
    unit: str = ""
    origin: float | None = None  # in that unit, unless the buffer gives it
    trigger: float = 0.0  # seconds


@dataclass
class _Component:
    timing: _Timing
    is_digital: bool
    pack: list[int] = field(default_factory=list)
    factor: float = 1.0
    offset: float = 0.0
    unit: str = ""
    name: str = ""


@dataclass
class _Field:
    kind: int
    components: dict[int, _Component] = field(default_factory=dict)


def _unread(what: str) -> InputError:
    return InputError(f"the FAMOS file has {what}, which LifeGUI does not read. Export it as CSV.")


def _keys(data: bytes) -> Iterator[_Key]:
    at = 0
    while match := _KEY.match(data, at):
        end = match.end() + int(match[3])
        if data[end : end + 1] != b";":
            raise cut_off("FAMOS")
        yield _Key(match[1].decode(), int(match[2]), memoryview(data)[match.end() : end])
        at = end + 1
    if data[at:].strip(b" \r\n\0\x1a"):
        raise InputError(f"the FAMOS file is damaged at byte {at}. Copy it again.")


class _File:
    def __init__(self, data: bytes) -> None:
        self.fields: list[_Field] = []
        self.warnings: list[str] = []
        self._buffers: dict[int, tuple[list[int], float, float]] = {}
        self._blocks: dict[int, memoryview] = {}
        self._timing, self._code_page = _Timing(), "cp1252"
        self._component: _Component | None = None
        for key in _keys(data):
            self._take(key)

    def _retime(self, **changes: object) -> None:
        """After a field's key it holds for all that follows; after a component's, for that one."""
        if self._component:
            self._component.timing = replace(self._component.timing, **changes)  # type: ignore[arg-type]
        else:
            self._timing = replace(self._timing, **changes)  # type: ignore[arg-type]

    def _take_axis(self, key: _Key) -> None:
        step, _calibrated, unit = key.number(), key.count(), key.text(self._code_page)
        is_reduced, has_events, _sorted = key.count(), key.count(), key.count()
        if is_reduced or has_events:
            raise _unread("reduced data" if is_reduced else "several events (key CD)")
        origin, from_buffer = (key.number(), key.count()) if key.version > 1 else (0.0, 1)
        self._retime(step=step, unit=unit, origin=None if from_buffer else origin)

    def _take_trigger(self, key: _Key) -> None:
        day, month, year, hours, minutes = (key.count() for _ in range(5))
        try:
            days = date(year, month, day).toordinal()
        except (ValueError, OverflowError):
            days = 0
        self._retime(trigger=((days * 24 + hours) * 60 + minutes) * 60 + key.number())

    def _take_buffer(self, key: _Key) -> None:
        if key.count() != 1:
            raise _unread("several buffers in one key Cb")
        _user_bytes, reference, *place, _is_new = (key.count() for _ in range(8))
        if reference in self._buffers:
            raise _unread("several events (key Cb)")
        self._buffers[reference] = place, key.number(), key.number()

    def _take_for_component(self, key: _Key, component: _Component) -> None:
        if key.name == "CP":
            component.pack = [key.count() for _ in range(8)]
        elif key.name == "CR":
            is_raw, factor, offset, _ = key.count(), key.number(), key.number(), key.count()
            component.factor, component.offset = (factor, offset) if is_raw else (1.0, 0.0)
            component.unit = key.text(self._code_page)
        else:
            _group, _reserved, _bit = key.count(), key.count(), key.count()
            component.name = component.name or key.text(self._code_page)

    def _take(self, key: _Key) -> None:
        match key.name:
            case "CF" if (key.version, key.count()) != (2, 1):
                raise _unread("a format version or a processor in its key CF")
            case "CK" if (key.count(), key.count())[1] == 0:
                self.warnings.append("The rig has not closed the file, so its end may be missing.")
            case "NL" if (page := key.count()) in range(1250, 1259) or page in (932, 936):
                self._code_page = f"cp{page}"
            case "CG":
                _components, kind = key.count(), key.count()
                self.fields.append(_Field(kind))
                self._component = None
            case "CC" if self.fields:
                index, self._component = key.count(), _Component(self._timing, key.count() == 2)
                self.fields[-1].components[index] = self._component
            case "CD":
                self._take_axis(key)
            case "NT":
                self._take_trigger(key)
            case "Cb":
                self._take_buffer(key)
            case "CP" | "CR" | "CN" if self._component:
                self._take_for_component(key, self._component)
            case "CS" if key.version == 1:
                index = key.count()
                self._blocks[index] = key.rest()
            case name if name[0] == "C" and name not in ("CF", "CK", *_HARMLESS):
                raise _unread(f"the key {name}, version {key.version}")

    def _bytes_of(self, reference: int) -> bytes | memoryview:
        if reference not in self._buffers or self._buffers[reference][0][0] not in self._blocks:
            raise cut_off("FAMOS")
        block, offset, length, first, filled = self._buffers[reference][0]
        ring = self._blocks[block][offset : offset + length]
        if len(ring) < length or max(first, filled) > length:
            raise cut_off("FAMOS")
        return (bytes(ring[first:]) + bytes(ring[:first]) if first else ring)[:filled]

    def values(self, component: _Component) -> Floats:
        if not component.pack:
            raise cut_off("FAMOS")
        reference, size, kind, _bits, mask, offset, run, gap = component.pack
        if mask or size != (
            6 if kind == _SIX_BYTES else np.dtype(_TYPES.get(kind, "V99")).itemsize
        ):
            raise _unread(f"the number format {kind}, of {size} bytes with the mask {mask},")
        raw = np.frombuffer(self._bytes_of(reference), np.uint8)[offset:]
        if gap:  # other channels' samples lie between
            period = min(max(run, 1) * size + gap, len(raw) + 1)
            raw = raw[np.resize(np.arange(period) < max(run, 1) * size, len(raw))]
        raw = raw[: len(raw) // size * size]
        if kind == _SIX_BYTES:
            stored = raw.reshape(-1, 6) @ 256.0 ** np.arange(6)
        else:
            stored = samples(raw.data, "FAMOS", _TYPES[kind], len(raw) // size)
        with np.errstate(all="ignore"):
            return np.asarray(stored * component.factor + component.offset)

    def start(self, component: _Component) -> float:
        _, origin, added = self._buffers[component.pack[0]]
        timing = component.timing
        origin = origin if timing.origin is None else timing.origin
        return timing.trigger + added + (units.in_seconds(origin, timing.unit) or 0.0)


def _loose(file: _File, each: _Field) -> Loose | None:
    parts, first = each.components, each.components.get(1)
    name = next((part.name for part in parts.values() if part.name), "")
    has_axis = each.kind in (_TIME_AND_VALUE, _CURVE) and 2 in parts
    if first is None or first.is_digital or not (each.kind == _REAL or has_axis):
        file.warnings.append(f"'{name}' is digital or complex, and was not read.")
        return None
    channel = Channel(name, first.unit, file.values(first))
    if has_axis:
        title = "Time" if units.in_seconds(1, parts[2].unit) else "X"
        axis = Channel(title, parts[2].unit, file.values(parts[2]))
        if len(axis.values) != len(channel.values):
            raise cut_off("FAMOS")
        return Loose(channel, start=file.start(first), axis=axis)
    step = units.in_seconds(first.timing.step, first.timing.unit)
    return Loose(channel, "", step, file.start(first), pace=None if step else first.timing.step)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    file = _File(read_bytes(path))
    found = [loose for each in file.fields if (loose := _loose(file, each))]
    return table_of(found, options, file.warnings)
