"""National Instruments' TDMS."""

import logging
from pathlib import Path

import numpy as np
from nptdms import TdmsFile
from nptdms.log import log_manager

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import Channel, ReadOptions, Table


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    log_manager.set_level(logging.CRITICAL)
    file, found = TdmsFile.read(path), []
    if file.file_status.incomplete_final_segment:
        raise InputError("the TDMS file is cut off. Copy it again once the rig has closed it.")
    for group in file.groups():
        for channel in group.channels():
            values, unit = channel[:], str(channel.properties.get("unit_string", ""))
            if values.dtype.kind == "M" and len(values):
                values, unit = (values - values[0]) / np.timedelta64(1, "s"), "s"
            if values.dtype.kind in "fiu":
                in_seconds = channel.properties.get("wf_xunit_string", "s") == "s"
                step = channel.properties.get("wf_increment") if in_seconds else None
                found.append(
                    Loose(Channel(channel.name, unit, values.astype(float)), group.name, step)
                )
    return table_of(found, options)
