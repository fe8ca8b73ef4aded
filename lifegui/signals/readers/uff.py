"""Universal files: the time responses among their datasets 58 and 58b."""

from pathlib import Path

import numpy as np
import pyuff

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals import units
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.table import Channel, ReadOptions, Table

_GENERAL_OR_TIME = (0, 1)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    file, found, uneven = pyuff.UFF(str(path)), [], np.empty(0)
    for index in np.flatnonzero(file.get_set_types() == 58):
        monitor.report(index / file.get_n_sets())
        record = file.read_sets(int(index))
        if record["func_type"] not in _GENERAL_OR_TIME or np.iscomplexobj(record["data"]):
            continue
        if len(record["data"]) < record["num_pts"]:
            raise InputError(
                f"dataset {index + 1} is shorter than its header says. Copy the file again."
            )
        unit, time_unit = (
            record[f"{axis}_axis_units_lab"].replace("NONE", "")
            for axis in ("ordinate", "abscissa")
        )
        name = (
            record["id1"].removesuffix(f" : {unit}").replace("NONE", "")
            or record["ordinate_axis_lab"]
        )
        seconds = units.find(time_unit or "s")
        step = None
        if not record["abscissa_spacing"] and not np.array_equal(uneven, record["x"]):
            uneven = np.asarray(record["x"], float)
            found.append(Loose(Channel("Time", time_unit, uneven)))
        elif record["abscissa_spacing"] and seconds and seconds.quantity == "time":
            step = 3600 * seconds.to_base(record["abscissa_inc"])
        found.append(
            Loose(
                Channel(name, unit, np.asarray(record["data"][: record["num_pts"]], float)),
                step=step,
            )
        )
    return table_of(found, options)
