"""Points that the user drags in a plot."""

from collections.abc import Callable, Sequence

import pyqtgraph as pg

from lifegui.ui.plots.plot import Plot, pen
from lifegui.ui.widgets import theme

Point = tuple[float, float]


class Handles:
    """They outlive a redraw of the plot, so that a drag is not interrupted by its own result."""

    def __init__(self, plot: Plot, dragged: Callable[[list[Point]], None]) -> None:
        self._plot, self._dragged = plot, dragged
        self.items: list[pg.TargetItem] = []
        self._placing = False

    @property
    def dragging(self) -> bool:
        return any(item.moving for item in self.items)

    def set(self, points: Sequence[Point]) -> None:
        if self.dragging:
            return
        colours, box = theme.current(), self._plot.box
        while len(self.items) > len(points):
            box.removeItem(self.items.pop())
        while len(self.items) < len(points):
            item = pg.TargetItem(
                size=14,
                symbol="s",
                pen=pen(colours.text, 2),
                brush=colours.base,
                hoverBrush=colours.accent,
            )
            item.setZValue(40)
            item.sigPositionChanged.connect(self._moved)
            box.addItem(item, ignoreBounds=True)
            self.items.append(item)
        self._placing = True
        for item, (x, y) in zip(self.items, points, strict=True):
            item.setPos(float(self._plot.x_axis.to_view(x)), float(self._plot.y_axis.to_view(y)))
        self._placing = False

    def _moved(self) -> None:
        if not self._placing:
            x, y = self._plot.x_axis, self._plot.y_axis
            self._dragged(
                [(x.from_view(i.pos().x()), y.from_view(i.pos().y())) for i in self.items]
            )
