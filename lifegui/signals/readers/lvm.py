"""LabVIEW measurement files. Their headers give the units and the time step; the rest is text."""

import re
from dataclasses import replace
from pathlib import Path

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers.text import reader as text
from lifegui.signals.table import ReadOptions, Table

_HEADER = re.compile(
    r"^(?:LabVIEW Measurement|Notes|Channels)\b.*?^\*{3}End_of_Header\*{3}[^\n]*", re.S | re.M
)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    content, encoding = text.load(path, options)
    comma = re.search(r"^Separator\WComma", content, re.M)

    def cells(key: str) -> list[str]:
        line = re.search(rf"^{key}[\t,](.*)", content, re.M)
        return line[1].split("," if comma else "\t") if line else []

    decimal = "," if cells("Decimal_Separator")[:1] == [","] else "."
    if "***End_of_Header***" not in content or not cells("X_Value"):
        raise InputError("not a whole LVM file: it has no row of channel names. Copy it again.")
    # Blank lines in place of the headers keep the line numbers.
    body = _HEADER.sub(lambda header: "\n" * header[0].count("\n"), content)
    known = {
        "separator": "," if comma else "tab",
        "decimal": decimal,
        "encoding": encoding,
        "wrapped": False,
    }
    table = text.parse(body, options.model_copy(update=known), monitor)
    units = dict(zip(cells("X_Value"), cells("Y_Unit_Label"), strict=False))
    is_time = cells("X_Dimension")[:1] == ["Time"]
    try:
        step = float(cells("Delta_X")[0].replace(",", ".")) if is_time else None
    except (ValueError, IndexError):
        step = None
    channels = tuple(
        replace(c, name=c.heading, unit=unit) if (unit := units.get(c.heading, "").strip()) else c
        for c in table.channels
    )
    has_times = channels[0].name == "X_Value"
    # Written times may be uneven, and then Delta_X is only nominal.
    if step and has_times and len(times := channels[0].values) > 1:
        is_even = abs(times[-1] - times[0] - step * (len(times) - 1)) <= step / 2
        step = step if is_even else None
    return replace(
        table, channels=channels, step=step if step and 0 < step < 1e12 else None, unread=()
    )
