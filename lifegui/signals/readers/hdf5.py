"""Plain HDF5, and MATLAB 7.3. Links and outside storage are never followed."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np

from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.arrays import loose_channels
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import ReadOptions, Table


def _attribute(dataset: h5py.Dataset, *keys: str) -> str:
    for key in dataset.attrs:
        if key.casefold() in keys:
            value = np.ravel(dataset.attrs[key])[0]
            return value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return ""


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    datasets: dict[str, h5py.Dataset] = {}

    def visit(name: str, item: Any) -> None:
        is_own = isinstance(item, h5py.Dataset) and not (item.external or item.is_virtual)
        if (
            is_own
            and item.shape
            and item.dtype.kind in "fiuV"
            and _attribute(item, "matlab_class") != "char"
        ):
            datasets[name] = item

    found: list[Loose] = []
    with h5py.File(path, "r", locking=False) as file:
        file.visititems(visit)  # it follows hard links only
        limits.check("bytes unpacked", sum(8.0 * dataset.size for dataset in datasets.values()))
        for done, (name, dataset) in enumerate(datasets.items()):
            monitor.report(done / len(datasets))
            found += loose_channels(
                name.replace("/", "."), dataset[()], _attribute(dataset, "unit", "units")
            )
    return table_of(found, options)
