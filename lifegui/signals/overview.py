"""What a record looks like: each channel's figures, and its outline at any zoom."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices, read_only
from lifegui.mechanics.progress import SILENT, Monitor, in_order
from lifegui.signals import units
from lifegui.signals.cleaning import bridged
from lifegui.signals.record import Record

_BLOCK = 32


@dataclass(frozen=True, eq=False)
class Outline:
    """`levels` holds the lows and highs of blocks of 32, 32², … samples."""

    values: Floats
    levels: list[Floats]
    low: float
    high: float
    mean: float
    rms: float
    missing: int

    @classmethod
    def of(cls, values: Floats) -> "Outline":
        from lifegui.mechanics.overview_kernel import block_extremes

        levels: list[Floats] = [np.empty((2, -(-len(values) // _BLOCK)))]
        count, total, squares = block_extremes(read_only(values), _BLOCK, levels[0])
        while levels[-1].shape[1] > _BLOCK:
            levels.append(_between(levels[-1], np.arange(0, levels[-1].shape[1], _BLOCK)))
        figures = [
            levels[-1][0].min(),
            levels[-1][1].max(),
            total / (count or 1),
            math.sqrt(squares / (count or 1)),
        ]
        low, high, mean, rms = (float(figure) if count else math.nan for figure in figures)
        return cls(values, levels, low, high, mean, rms, len(values) - count)

    def between(self, edges: Indices) -> Floats:
        """The lowest and the highest value from each edge to the next, to within a block."""
        depth = int(math.log(max((edges[-1] - edges[0]) / len(edges), 1), _BLOCK))
        size = _BLOCK ** (depth := min(depth, len(self.levels)))
        stretch = slice(edges[0] // size, edges[-1] // size + 1)
        ends = self.levels[depth - 1][:, stretch] if depth else [self.values[stretch]] * 2
        return _between(ends, edges[:-1] // size - stretch.start)


def _between(ends: Any, starts: Indices) -> Floats:
    return np.array([np.fmin.reduceat(ends[0], starts), np.fmax.reduceat(ends[1], starts)])


@dataclass(frozen=True, eq=False)
class Overview:
    """The channels run along the `time` channel if that rises, or else in even steps."""

    record: Record
    outlines: list[Outline]
    time: int | None

    @classmethod
    def of(cls, record: Record, monitor: Monitor = SILENT) -> "Overview":
        channels, time = record.table.channels, record.time_index
        outlines = list(in_order(lambda channel: Outline.of(channel.values), channels, monitor))
        if time is not None:
            values = channels[time].values
            rises = (values[1:] >= values[:-1]).all() and values[-1] > values[0]
            time = time if rises and not outlines[time].missing and len(channels) > 1 else None
        return cls(record, outlines, time)

    @property
    def loads(self) -> list[int]:
        return [index for index in range(len(self.outlines)) if index != self.time]

    @property
    def axis(self) -> tuple[str, str]:
        """Its label and its unit."""
        table = self.record.table
        if self.time is not None:
            return "Time", table.channels[self.time].unit or "s" * bool(table.step)
        return ("Time", "s") if table.step else ("Sample", "")

    @property
    def has_seconds(self) -> bool:
        return units.in_seconds(1, self.axis[1]) is not None

    def x_of(self, rows: Any) -> Any:
        if self.time is not None:
            return self.outlines[self.time].values[rows]
        return rows * step if (step := self.record.table.step) else rows + 1.0

    def rows_at(self, x: Any) -> Indices:
        """The last row at or before each x."""
        table = self.record.table
        if self.time is not None:
            rows = np.searchsorted(self.outlines[self.time].values, x, "right") - 1
        else:
            rows = np.floor(np.divide(x, table.step) if table.step else np.subtract(x, 1))
        return np.asarray(np.clip(rows, 0, table.rows - 1), np.int64)

    def evenly(self, index: int) -> tuple[Floats, float | None]:
        """A channel in even steps with its gaps bridged, and the step in seconds if it is known."""
        outline, rows = self.outlines[index], np.arange(self.record.table.rows)
        x, values = self.x_of(rows), outline.values
        if outline.missing:
            good = np.isfinite(values)
            values = bridged(values, good, x) if good.any() else np.zeros(len(x))
        if self.time is not None:
            values = np.interp(np.linspace(x[0], x[-1], len(x)), x, values)
        return values, units.in_seconds((x[-1] - x[0]) / max(len(x) - 1, 1), self.axis[1])
