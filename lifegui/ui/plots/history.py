"""Plots against time or sample number, for records of any length, with a shared cursor."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.thinning import Thinner
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.units import UnitSystem
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.plot import Plot, pen
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import column

_LEFT_AXIS_WIDTH = 78


@dataclass(frozen=True)
class Timeline:
    """Maps positions (fractional sample indices, from 0 to `length`) to a rising x."""

    axis: Axis
    length: float
    x_at: Callable[[Any], Any]

    def position_at(self, x: float) -> float:
        low, high = 0.0, self.length
        for _ in range(4):
            grid = np.linspace(low, high, 257)
            above = int(np.clip(np.searchsorted(self.x_at(grid), x), 1, 256))
            low, high = grid[above - 1], grid[above]
        return low

    @staticmethod
    def by_sample(length: float) -> "Timeline":
        return Timeline(Axis("Sample"), length, lambda position: position + 1)

    @staticmethod
    def of(record: Oscillogram, length: float, shown: UnitSystem) -> "Timeline":
        if record.time is None or record.time[0] == record.time[-1]:
            return Timeline.by_sample(length)
        unit = replace(shown, time=record.time_unit).unit("h")
        return Timeline(Axis("Time", unit), length, record.hours_at)


class Trace:
    """A curve with `steps` points per sample, of which the first `count` are drawn."""

    def __init__(self, values: Floats, steps: int, item: Any, count: int) -> None:
        self.thinner, self.steps, self.item = Thinner(values), steps, item
        self.count = count


class HistoryPlot(Plot):
    moved = Signal(float)  # the user put the cursor at this position

    def __init__(self, y: Axis, title: str = "") -> None:
        self.timeline = Timeline.by_sample(1)
        super().__init__(self.timeline.axis, y, title)
        self.traces: list[Trace] = []
        self._unfinished = QTimer(self, singleShot=True, interval=0)
        self._unfinished.timeout.connect(self.redraw)
        self.cursor_line = pg.InfiniteLine(movable=True, pen=pen(theme.current().text, 1.3))
        self.cursor_line.setZValue(30)
        self.cursor_line.sigDragged.connect(lambda: self._move_to(self.cursor_line.value()))
        self.plotItem.getAxis("left").setWidth(_LEFT_AXIS_WIDTH)
        self.box.setMouseEnabled(y=False)
        self.box.sigXRangeChanged.connect(self.redraw)
        self.clicked.connect(lambda x, _: self.moved.emit(self.timeline.position_at(x)))

    def begin(self, timeline: Timeline, y: Axis | None = None, cursor: bool = False) -> None:
        self.wipe()
        self.timeline, self.traces = timeline, []
        self.set_axes(timeline.axis, y or self.y_axis)
        self.frame(x=timeline.x_at(np.array([0, timeline.length or 1])))
        if cursor:
            self.plotItem.addItem(self.cursor_line, ignoreBounds=True)

    def trace(
        self,
        values: Floats,
        name: str = "",
        colour: str | None = None,
        steps: int = 1,
        count: int | None = None,
    ) -> Trace:
        """`count` is how many of the values are filled in so far, if not all."""
        colour = colour or theme.current().colour(len(self.traces))
        item = pg.PlotCurveItem(pen=pen(colour))
        self.plotItem.addItem(item)
        self.key(name, colour)
        trace = Trace(values, steps, item, len(values) if count is None else count)
        self.traces.append(trace)
        self.exported[name or self.y_axis.label] = lambda: (
            self.timeline.x_at(np.arange(len(values)) / steps),
            values,
        )
        self.redraw([trace])
        return trace

    @contextmanager
    def standing_alone(self) -> Iterator[None]:
        while self._unfinished.isActive():
            self._unfinished.stop()
            self.redraw()
        with super().standing_alone():
            yield

    def redraw(self, only: Any = None) -> None:
        """A very long curve is drawn a part at a time at first, so the window is not held."""
        span = [
            self.timeline.position_at(self.x_axis.from_view(x)) for x in self.box.viewRange()[0]
        ]
        for trace in only if isinstance(only, list) else self.traces:
            start = max(int(span[0] * trace.steps) - 1, 0)
            stop = min(int(span[1] * trace.steps) + 3, trace.count)
            if (reached := trace.thinner.quick_stop(start, stop)) < stop:
                stop = reached
                self._unfinished.start()
            index = trace.thinner.indices(min(start, stop), stop)
            x = self.x_axis.to_view(self.timeline.x_at(index / trace.steps))
            y = self.y_axis.to_view(trace.thinner.values[index])
            # Wide antialiased pens are slow on jagged curves.
            is_smooth = len(y) < 3 or np.nansum(np.abs(np.diff(y))) < 30 * np.ptp(np.nan_to_num(y))
            colour = trace.item.opts["pen"].color()
            trace.item.setData(
                x,
                y,
                pen=pen(colour, 1.7 if is_smooth else 1),
                antialias=bool(is_smooth),
                connect="finite",
            )

    def place_cursor(self, position: float) -> None:
        self.cursor_line.setValue(float(self.x_axis.to_view(self.timeline.x_at(position))))

    def _move_to(self, view_x: float) -> None:
        self.moved.emit(self.timeline.position_at(self.x_axis.from_view(view_x)))

    def zoom(self, start: float, stop: float) -> None:
        self.box.setXRange(*self.x_axis.to_view(self.timeline.x_at(np.array([start, stop]))))


class HistoryStack(QWidget):
    """History plots above one another, on one time axis that only the lowest labels."""

    moved = Signal(float)

    def __init__(self, *plots: HistoryPlot) -> None:
        super().__init__()
        self.plots = plots
        layout = column(*((plot, 5 if plot is plots[-1] else 4) for plot in plots))
        layout.setSpacing(0)
        self.setLayout(layout)
        for plot in plots:
            plot.moved.connect(self.moved)
            plot.box.sigXRangeChanged.connect(self._follow)

    def _follow(self, _: object, span: tuple[float, float]) -> None:
        for plot in self.plots:
            if list(span) != plot.box.viewRange()[0]:
                plot.box.setXRange(*span, padding=0)

    def begin(self, timeline: Timeline, cursor: bool = False) -> None:
        for plot in self.plots:
            plot.traces = []
        for plot in self.plots:
            plot.begin(timeline, cursor=cursor)
        *upper, _ = (plot for plot in self.plots if not plot.isHidden())
        for plot in self.plots:
            plot.show_x_labels(plot not in upper)

    def place_cursor(self, position: float) -> None:
        for plot in self.plots:
            plot.place_cursor(position)

    def zoom(self, start: float, stop: float) -> None:
        self.plots[0].zoom(start, stop)
