"""NumPy's .npz archives. An array of objects is passed over, never unpickled."""

from pathlib import Path

import numpy as np

from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.arrays import loose_channels, units_beside
from lifegui.signals.readers.grouping import table_of
from lifegui.signals.table import ReadOptions, Table


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    limits.check_archive(path, "bytes unpacked")
    arrays = {}
    with np.load(path, allow_pickle=False) as archive:
        for name in archive:
            monitor.report(0.0)
            try:
                arrays[name] = np.asarray(archive[name])
            except ValueError as error:
                if "pickle" not in str(error):
                    raise
    texts = {name: np.ravel(a).tolist() for name, a in arrays.items() if a.dtype.kind == "U"}
    numeric = [name for name, a in arrays.items() if a.dtype.kind in "fiuV" and a.size > 1]
    found = (
        loose_channels(name, arrays[name], units_beside(name, texts, numeric)) for name in numeric
    )
    return table_of((loose for part in found for loose in part), options)
