"""The curves that LS-PrePost saves: a title and two axis labels, then each curve's own points."""

import re
from pathlib import Path

import numpy as np

from lifegui.errors import InputError, located
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers.grouping import Loose, table_of
from lifegui.signals.readers.text import reader as text
from lifegui.signals.readers.text.headings import name_and_unit
from lifegui.signals.table import Channel, ReadOptions, Table

_CURVE = re.compile(
    r"^([^\n]*?)#pts= *(\d{1,12})[^\n]*\n(.*?)(?:^\s*endcurve|\Z)", re.M | re.S | re.I
)
_REMARK = re.compile(r"^\s*\*.*", re.M)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    content, found = text.load(path, options)[0].lstrip(), []
    x_label, y_label = (line.strip() for line in [*content.split("\n", 4), "", "", ""][2:4])
    quantity, unit = name_and_unit(y_label)
    curves = list(_CURVE.finditer(content))
    for curve in curves:
        monitor.report(curve.start() / len(content))
        title, count = " ".join(curve[1].split()), int(curve[2])
        with located(f"curve '{title}'"):
            try:
                points = np.array(_REMARK.sub("", curve[3]).split(), float)
            except ValueError:
                raise InputError("a value is not a number. Save the curves again.") from None
            if len(points) != 2 * count:
                raise InputError(
                    f"it does not have the {count} points that it states. Save it again."
                )
        name = f"{quantity} {title}" if len(curves) > 1 else quantity
        axis = Channel(*name_and_unit(x_label), points[::2])
        found.append(Loose(Channel(name, unit, points[1::2], title), axis=axis))
    return table_of(found, options)
