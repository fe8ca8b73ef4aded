"""The plot that every view uses: labelled axes, a legend, a read-out and export."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QGraphicsTextItem, QLabel, QMenu, QToolButton

from lifegui.markup import rich
from lifegui.ui.plots import export
from lifegui.ui.plots.arrowhead import Arrowhead
from lifegui.ui.plots.axis import Axis, Ticks
from lifegui.ui.widgets import theme

_STYLES = {
    "solid": ("━", Qt.PenStyle.SolidLine),
    "dash": ("╍╍", Qt.PenStyle.DashLine),
    "dot": ("┅", Qt.PenStyle.DotLine),
}
_SYMBOLS = {"o": "●", "s": "■", "t1": "▲", "t2": "▶", "d": "◆", "x": "✕"}
_MENU_WIDTH = 26
_SERIALS = itertools.count()


def pen(colour: str | QColor, width: float = 1.0, style: str = "solid") -> QPen:
    # Widths are in device pixels. A hairline stays one: only that is quick to draw on long curves.
    width *= theme.pixel_ratio() if width > 1 else 1
    made: QPen = pg.mkPen(colour, width=width, style=_STYLES[style][1])
    return made


def translucent(colour: str, alpha: float) -> QColor:
    made = QColor(colour)
    made.setAlphaF(alpha)
    return made


class Plot(pg.PlotWidget):
    """All methods take values in base units. Data that has a name goes into the CSV export."""

    clicked = Signal(float, float)

    def __init__(self, x: Axis, y: Axis, title: str = "", equal_scale: bool = False) -> None:
        colours = theme.current()
        axes = {side: Ticks(side) for side in ("left", "bottom")}
        super().__init__(background=colours.base, axisItems=axes, enableMenu=False)
        self.box = self.plotItem.getViewBox()
        self.box.setAspectLocked(equal_scale)
        self.plotItem.hideButtons()
        self.setMinimumSize(180, 105)
        for axis in axes.values():
            axis.setPen(colours.muted)
            axis.setTextPen(colours.text)
            axis.setTickPen(colours.grid)
            axis.setGrid(255)
            axis.setStyle(tickAlpha=255)  # translucent lines are slow to paint
            axis.setZValue(-1000)
        self.caption, self.serial = title, next(_SERIALS)
        self.exported: dict[str, Callable[[], tuple[Any, Any]]] = {}
        self._legend: dict[str, str] = {}
        self._home: dict[str, Any] = {}
        self.x_axis = self.y_axis = Axis("?")
        self._add_furniture()
        self.set_axes(x, y)

    def _add_furniture(self) -> None:
        colours = theme.current()
        self._header = QGraphicsTextItem()
        self._header.setDefaultTextColor(QColor(colours.text))
        self._header.setPos(4, 0)
        self._header_timer = QTimer(self, singleShot=True, interval=0)
        self._header_timer.timeout.connect(self._lay_out_header)
        self.scene().addItem(self._header)
        self.readout = QLabel(self)
        self.readout.setTextFormat(Qt.TextFormat.PlainText)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.setStyleSheet(
            f"background: {colours.window}; color: {colours.text}; padding: 2px"
        )
        self.readout.hide()
        self.scene().sigMouseMoved.connect(self._read_out)
        self.scene().sigMouseClicked.connect(self._announce_click)
        self.menu = QMenu(self)
        self.menu.addAction("Reset view", self.reset_view)
        for suffix in export.WRITERS:
            self.menu.addAction(f"Export {suffix[1:].upper()}…", partial(export.ask, self, suffix))
        self._menu_button = QToolButton(self, autoRaise=True)
        self._menu_button.setText("⋯")
        self._menu_button.setToolTip("Reset or export this plot")
        self._menu_button.setFixedSize(_MENU_WIDTH, 20)
        self._menu_button.clicked.connect(
            lambda: self.menu.popup(
                self._menu_button.mapToGlobal(self._menu_button.rect().bottomLeft())
            )
        )

    def set_axes(self, x: Axis, y: Axis) -> None:
        if (x, y) == (self.x_axis, self.y_axis):
            return
        self.x_axis, self.y_axis = x, y
        for side, axis in (("bottom", x), ("left", y)):
            ticks = self.plotItem.getAxis(side)
            ticks.logMode, ticks.picture = axis.log, None
            ticks.setLabel(rich(axis.title), color=theme.current().text)
        self._lay_out_header()

    def _lay_out_header(self) -> None:
        title = [f"<b>{rich(self.caption)}</b>"] if self.caption else []
        self._header.setHtml(" &nbsp; ".join([*title, *self._legend.values()]))
        self._header.setTextWidth(max(self.width() - _MENU_WIDTH - 8, 50))
        height = self._header.boundingRect().height() if title or self._legend else 8
        self.plotItem.layout.setContentsMargins(4, height, 14, 2)
        self._menu_button.move(self.width() - _MENU_WIDTH, 0)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if "_menu_button" in self.__dict__:
            self._lay_out_header()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu.popup(event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()
        super().leaveEvent(event)

    def _announce_click(self, event: Any) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            point = self.box.mapSceneToView(event.scenePos())
            self.clicked.emit(self.x_axis.from_view(point.x()), self.y_axis.from_view(point.y()))

    def read_out_text(self, point: QPointF) -> str:
        return f"{self.x_axis.readout(point.x())},  {self.y_axis.readout(point.y())}"

    def _read_out(self, position: QPointF) -> None:
        area = self.box.sceneBoundingRect()
        self.readout.setVisible(area.contains(position))
        point = self.box.mapSceneToView(position)
        self.readout.setText(self.read_out_text(point))
        self.readout.adjustSize()
        self.readout.move(int(area.right()) - self.readout.width(), int(area.top()))

    def name_rows(self, names: Sequence[str] | None) -> None:
        """Names in place of the numbers 1, 2, … up the side."""
        short = (
            self.fontMetrics().elidedText(n, Qt.TextElideMode.ElideMiddle, 220) for n in names or ()
        )
        self.plotItem.getAxis("left").setTicks([list(enumerate(short, start=1))] if names else None)

    def show_x_labels(self, shown: bool) -> None:
        ticks = self.plotItem.getAxis("bottom")
        ticks.showLabel(shown)
        ticks.setStyle(showValues=shown)
        self.plotItem.layout.activate()

    @contextmanager
    def standing_alone(self) -> Iterator[None]:
        """An exported plot needs the x axis that it shares with the plots below it."""
        shown = self.plotItem.getAxis("bottom").style["showValues"]
        self._lay_out_header()
        self.show_x_labels(True)
        try:
            yield
        finally:
            self.show_x_labels(shown)

    @property
    def has_data(self) -> bool:
        return bool(self.exported)

    def wipe(self) -> None:
        self.box.disableAutoRange()  # until `frame`: it would run again for every item added
        self.plotItem.clear()
        self.exported.clear()
        self._legend.clear()
        self._header_timer.start()

    def frame(self, x: Any = None, y: Any = None) -> None:
        """Set the home view. An axis without a range follows the data."""
        ranges = {"xRange": (self.x_axis, x), "yRange": (self.y_axis, y)}
        views = {
            key: axis.to_view(span) for key, (axis, span) in ranges.items() if span is not None
        }
        self._home = {key: view.tolist() for key, view in views.items() if np.isfinite(view).all()}
        self.reset_view()

    def reset_view(self) -> None:
        self.box.enableAutoRange(x="xRange" not in self._home, y="yRange" not in self._home)
        if self._home:
            self.box.setRange(**self._home, padding=0.02)

    def key(self, name: str, colour: str, mark: str = "━") -> None:
        """Add an entry to the legend."""
        if name:
            label = rich(name).replace(" ", "&nbsp;")
            self.key_html(name, f'<span style="color:{colour}">{mark}</span>&nbsp;{label}')

    def key_html(self, name: str, entry: str) -> None:
        self._legend[name] = f"<nobr>{entry}</nobr>"
        self._header_timer.start()

    def _register(self, name: str, x: Any, y: Any) -> None:
        label = name or self.y_axis.label
        taken = sum(other == label or other.startswith(f"{label} #") for other in self.exported)
        self.exported[f"{label} #{taken + 1}" if taken else label] = lambda: (x, y)

    def line(
        self,
        x: Any,
        y: Any,
        name: str = "",
        colour: str | None = None,
        *,
        width: float = 2,
        style: str = "solid",
        background: bool = False,
    ) -> Any:
        """A curve. One in the `background` does not affect the range, and is exported if named."""
        colour = colour or theme.current().colour(len(self._legend))
        item = pg.PlotCurveItem(
            self.x_axis.to_view(x),
            self.y_axis.to_view(y),
            pen=pen(colour, width, style),
            connect="finite",
            antialias=len(x) < 4000,
        )
        self.plotItem.addItem(item, ignoreBounds=background)
        self.key(name, colour, _STYLES[style][0])
        if name or not background:
            self._register(name, x, y)
        return item

    def points(
        self,
        x: Any,
        y: Any,
        name: str = "",
        colour: str | None = None,
        symbol: str = "o",
        size: float = 9,
    ) -> Any:
        colour = colour or theme.current().colour(len(self._legend))
        outline = pen(theme.current().base) if size > 4 else None
        item = pg.ScatterPlotItem(symbol=symbol, size=size, brush=colour, pen=outline)
        self.move_points(item, x, y)
        item.setZValue(20)
        self.plotItem.addItem(item)
        self.key(name, colour, _SYMBOLS[symbol])
        if len(x):
            self._register(name, x, y)
        return item

    def move_points(self, item: Any, x: Any, y: Any) -> None:
        view_x, view_y = self.x_axis.to_view(x), self.y_axis.to_view(y)
        shown = np.isfinite(view_x) & np.isfinite(view_y)
        item.setData(view_x[shown], view_y[shown])

    def arrow(self, x: Any, y: Any) -> None:
        """An arrowhead at the first of two points, towards the second."""
        ends = zip(self.x_axis.to_view(x), self.y_axis.to_view(y), strict=True)
        self.plotItem.addItem(Arrowhead(*(QPointF(*end) for end in ends)), ignoreBounds=True)

    def area(self, x: Any, y: Any, name: str, colour: str, alpha: float = 0.25) -> None:
        """A filled polygon behind the curves."""
        outline = pg.arrayToQPath(self.x_axis.to_view(x), self.y_axis.to_view(y))
        item = pg.QtWidgets.QGraphicsPathItem(outline)
        item.setBrush(translucent(colour, alpha))
        item.setPen(pg.mkPen(None))
        item.setZValue(-10)
        self.plotItem.addItem(item, ignoreBounds=True)
        self.key(name, translucent(colour, max(alpha, 0.4)).name(QColor.NameFormat.HexArgb), "■")

    def rule(
        self,
        *,
        x: float | None = None,
        y: float | None = None,
        name: str = "",
        colour: str | None = None,
        style: str = "dash",
    ) -> None:
        """A line across the whole plot."""
        colour = colour or theme.current().muted
        place = float(self.y_axis.to_view(y) if x is None else self.x_axis.to_view(x))
        if np.isfinite(place):
            item = pg.InfiniteLine(place, angle=0 if x is None else 90, pen=pen(colour, 1.3, style))
            self.plotItem.addItem(item, ignoreBounds=True)
            self.key(name, colour, _STYLES[style][0])

    def note(
        self,
        x: float,
        y: float,
        text: str,
        colour: str | None = None,
        anchor: tuple[float, float] = (0.5, 0.5),
    ) -> None:
        colours = theme.current()
        item = pg.TextItem(
            text, colour or colours.muted, anchor=anchor, fill=translucent(colours.base, 0.75)
        )
        item.textItem.document().setDocumentMargin(1)
        place = float(self.x_axis.to_view(x)), float(self.y_axis.to_view(y))
        if np.isfinite(place).all():
            item.setPos(*place)
            self.plotItem.addItem(item, ignoreBounds=True)
