"""MATLAB files up to version 7, with nested structs and cells. Version 7.3 is HDF5."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import loadmat, whosmat

from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.arrays import loose_channels
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import ReadOptions, Table


def _walk(name: str, value: Any) -> Iterator[Loose]:
    if isinstance(value, dict):
        for key, item in value.items():
            if not key.startswith("__"):
                yield from _walk(f"{name}.{key}" if name else key, item)
    elif isinstance(value, list) or (isinstance(value, np.ndarray) and value.dtype == object):
        for index, item in enumerate(value, start=1):
            yield from _walk(f"{name}{index}", item)
    elif isinstance(value, np.ndarray):
        yield from loose_channels(name, value)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    with path.open("rb") as stream:
        limits.check(
            "bytes unpacked",
            sum(8 * np.prod(shape, dtype=float) for _, shape, _ in whosmat(stream)),
        )
        return table_of(_walk("", loadmat(stream, simplify_cells=True)), options)
