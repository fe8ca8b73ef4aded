"""catman writes −1,000,000 for a sample beyond the amplifier's range."""

from dataclasses import replace

import numpy as np

from lifegui.signals.table import Table

_MARK = -1e6


def without_catman_overflows(table: Table) -> Table:
    channels, warnings = list(table.channels), list(table.warnings)
    for index, channel in enumerate(channels):
        if (marked := channel.values == _MARK).any():
            channels[index] = replace(channel, values=np.where(marked, np.nan, channel.values))
            warnings.append(
                f"Channel {table.label(index)} has catman's mark for an overflow, −1,000,000, in "
                f"{marked.sum()} rows from {table.place(int(marked.argmax()))}. They count as "
                "missing, and may hide the highest peaks."
            )
    return replace(table, channels=tuple(channels), warnings=tuple(warnings))
