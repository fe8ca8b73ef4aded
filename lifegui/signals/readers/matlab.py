"""MATLAB files up to version 7, with nested structs and cells. Version 7.3 is HDF5."""

import struct
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from scipy.io import loadmat
from scipy.io.matlab import MatlabOpaque
from scipy.sparse import issparse

from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.arrays import loose_channels, skipped_objects, units_beside
from lifegui.signals.readers.attributes import Attributes, as_stated, on_their_clocks, timing_in
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.readers.library_warnings import issued_warnings
from lifegui.signals.table import ReadOptions, Table

_HEADER, _COMPRESSED = 128, 15


def _unpacked_size(stream: BinaryIO) -> int:
    """From each variable's own tag, before anything is unpacked."""
    head, total = stream.read(_HEADER), 0
    order = {b"IM": "<", b"MI": ">"}.get(head[-2:])
    while order and len(tag := stream.read(8)) == 8:
        kind, size = struct.unpack(f"{order}II", tag)
        end = stream.tell() + size
        if kind == _COMPRESSED:
            size = struct.unpack(
                f"{order}II", zlib.decompressobj().decompress(stream.read(1024), 8)
            )[1]
        total += size
        stream.seek(end)
    stream.seek(0)
    return total


def _texts(value: Any) -> list[str]:
    items = np.ravel(value) if isinstance(value, np.ndarray) else value
    items = [items] if isinstance(items, str) else items
    is_text = isinstance(items, list | np.ndarray) and all(isinstance(each, str) for each in items)
    return [str(each).strip() for each in items] if is_text else []


def _is_numbers(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "fiu" and value.size > 1


def _walk(
    name: str,
    value: Any,
    skipped: list[str],
    stated: Sequence[str] = (),
    timing: Attributes | None = None,
) -> Iterator[Loose]:
    if isinstance(value, MatlabOpaque) or issparse(value):
        if not isinstance(value, MatlabOpaque) or "string" not in str(value):
            skipped.append(name)
    elif isinstance(value, dict):
        own = {key: item for key, item in value.items() if not key.startswith("__")}
        texts = {key: text for key, item in own.items() if (text := _texts(item))}
        numeric = [key for key, item in own.items() if _is_numbers(item)]
        # A workspace's other numbers, such as an offset, need not belong to its arrays.
        clock = timing_in({key: v for key, v in own.items() if isinstance(v, int | float | str)})
        for key, item in own.items():
            header = own.get(key.removesuffix("_Data") + "_Header")  # as catman exports a channel
            unit = _texts(header.get("Unit")) if isinstance(header, dict) else []
            unit = unit or list(units_beside(key, texts, numeric))
            yield from _walk(
                f"{name}.{key}" if name else key, item, skipped, unit, (timing or {}) | clock
            )
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object):
        for index, item in enumerate(value, start=1):
            yield from _walk(f"{name}{index}", item, skipped)
    elif isinstance(value, np.ndarray):
        yield from as_stated(name, loose_channels(name, value, stated), timing or {}, ReadOptions())


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    with path.open("rb") as stream, issued_warnings() as issued:
        limits.check("bytes unpacked", _unpacked_size(stream))
        variables = loadmat(stream, simplify_cells=True)
    skipped: list[str] = []
    found = list(_walk("", variables, skipped))
    # SciPy files every object under the one name None, and then warns of the duplicates.
    warnings = [f"SciPy: {text}." for text in issued if 'name "None"' not in text]
    return table_of(on_their_clocks(found), options, [*skipped_objects(skipped), *warnings])
