"""NumPy's .npy files, mapped into memory and never unpickled."""

from pathlib import Path

import numpy as np

from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers.arrays import array_channels
from lifegui.signals.table import ReadOptions, Table


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    return Table(tuple(array_channels(np.load(path, mmap_mode="r", allow_pickle=False))))
