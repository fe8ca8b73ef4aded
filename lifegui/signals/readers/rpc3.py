"""MTS RPC III time histories."""

import warnings
from pathlib import Path

import rpc3

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import Channel, ReadOptions, Table


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    rpc3.rpc3.progressbar = False
    warnings.filterwarnings("ignore", module="rpc3")  # real files often end within a group
    header = rpc3.read(str(path), header_only=True)[1]
    rows, count = int(header["FRAMES"]) * int(header["PTS_PER_FRAME"]), int(header["CHANNELS"])
    limits.check("bytes unpacked", 8.0 * rows * count)
    width = 4 if header.get("DATA_TYPE") == "FLOATING_POINT" else 2
    if path.stat().st_size < 512 * int(header["NUM_HEADER_BLOCKS"]) + rows * count * width:
        raise InputError("the RPC III file is shorter than its header says. Copy it again.")
    channels = rpc3.read(str(path), strip=False)[0]
    rows = int(header.get("SAMPLES") or rows)
    return table_of(
        (Loose(Channel(c.name, c.unit, c.data[:rows].astype(float)), step=c.dt) for c in channels),
        options,
    )
