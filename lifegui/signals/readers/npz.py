"""NumPy's .npz archives. An array of objects is passed over, never unpickled."""

from pathlib import Path

import numpy as np

from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.arrays import loose_channels
from lifegui.signals.readers.grouping import table_of
from lifegui.signals.table import ReadOptions, Table


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    limits.check_archive(path, "bytes unpacked")
    found = []
    with np.load(path, allow_pickle=False) as archive:
        for name in archive:
            monitor.report(0.0)
            try:
                found += loose_channels(name, archive[name])
            except ValueError as error:
                if "pickle" not in str(error):
                    raise
    return table_of(found, options)
