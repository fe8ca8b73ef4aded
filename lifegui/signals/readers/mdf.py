"""ASAM MDF, through the optional asammdf package."""

import importlib
from pathlib import Path

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import Channel, ReadOptions, Table


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    try:
        asammdf = importlib.import_module("asammdf")
    except ImportError:
        raise InputError(
            'MDF needs an optional package. Run pip install ".[mdf]", or export the file as CSV.'
        ) from None
    found, timed = [], set()
    with asammdf.MDF(path) as file:
        for signal in file.iter_channels():
            monitor.report(0.0)
            if signal.samples.dtype.kind not in "fiu" or signal.samples.ndim != 1:
                continue
            group, values = f"group {signal.group_index + 1}", signal.samples.astype(float)
            if signal.invalidation_bits is not None:
                values[signal.invalidation_bits] = float("nan")
            if group not in timed:
                timed.add(group)
                found.append(Loose(Channel("Time", "s", signal.timestamps.astype(float)), group))
            found.append(Loose(Channel(signal.name, signal.unit, values), group))
    return table_of(found, options)
