"""Marking a stretch of a history by dragging across it."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QMouseEvent

from lifegui.ui.plots.history import HistoryPlot
from lifegui.ui.plots.plot import translucent
from lifegui.ui.widgets import theme

_LEAST_PIXELS = 4


class StretchPicker(QObject):
    """While it is on, a drag marks and does not pan. `picked` has the ends in the axis's unit."""

    picked = Signal(float, float)

    def __init__(self, plot: HistoryPlot) -> None:
        super().__init__(plot)
        self._plot, self._is_on = plot, False
        self._start: float | None = None
        self._band = pg.LinearRegionItem(
            movable=False, brush=translucent(theme.current().accent, 0.25)
        )
        self._band.hide()
        plot.box.addItem(self._band, ignoreBounds=True)
        plot.viewport().installEventFilter(self)

    def switch(self, on: bool) -> None:
        self._is_on = on
        self._plot.viewport().setCursor(
            Qt.CursorShape.SplitHCursor if on else Qt.CursorShape.ArrowCursor
        )

    def eventFilter(self, watched: Any, event: QEvent) -> bool:
        if not (isinstance(event, QMouseEvent) and self._is_on):
            return False
        box = self._plot.box
        x = box.mapSceneToView(self._plot.mapToScene(event.position().toPoint())).x()
        if (
            event.type() == QEvent.Type.MouseButtonPress
            and event.button() == Qt.MouseButton.LeftButton
        ):
            self._start = x
        if self._start is None:
            return False
        low, high = sorted((self._start, x))
        self._band.setRegion((low, high))
        self._band.setVisible(event.type() != QEvent.Type.MouseButtonRelease)
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._start, pixel = None, box.viewPixelSize()[0]
            if high - low > _LEAST_PIXELS * pixel:
                digits = -math.floor(math.log10(pixel))  # no finer than the eye has set them
                self.picked.emit(round(low, digits), round(high, digits))
        return True
