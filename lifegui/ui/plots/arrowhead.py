"""An arrowhead of fixed size that keeps pointing along its curve as the view is scaled."""

import math

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lifegui.ui.widgets import theme

_OUTLINE = [QPointF(7, 0), QPointF(-6, 5), QPointF(-3, 0), QPointF(-6, -5)]


class Arrowhead(pg.GraphicsObject):
    def __init__(self, start: QPointF, towards: QPointF) -> None:
        super().__init__()
        self._towards = towards
        self.setFlag(self.GraphicsItemFlag.ItemIgnoresTransformations)
        self.setPos(start)
        self.setZValue(15)

    def boundingRect(self) -> QRectF:
        return QRectF(-9, -9, 18, 18)

    def paint(self, painter: QPainter, *_: object) -> None:
        box = self.getViewBox()
        step = box.mapViewToScene(self._towards) - box.mapViewToScene(self.pos())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.rotate(math.degrees(math.atan2(step.y(), step.x())))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.current().text))
        painter.drawPolygon(_OUTLINE)
