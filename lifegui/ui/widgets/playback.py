"""Play, pause, step, scrub and speed, over the points of any drawing."""

from PySide6.QtCore import QElapsedTimer, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QHideEvent, QIcon, QPainter, QPixmap, QShortcut
from PySide6.QtWidgets import QSlider, QToolButton, QWidget

from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Choice, row

SPEEDS = (0.25, 0.5, 1, 2, 5, 20, 100, 1000, 10_000)
_SECONDS_PER_CYCLE = 3.0  # at 1×
_LONGEST_SHOW = 25.0  # seconds
_FRAME_MS = 16
_SHAPES = {
    "play": [[(9, 5), (27, 16), (9, 27)]],
    "pause": [[(x, 6), (x + 6, 6), (x + 6, 26), (x, 26)] for x in (7, 19)],
    "back": [[(25, 7), (11, 16), (25, 25)], [(6, 7), (10, 7), (10, 25), (6, 25)]],
    "on": [[(7, 7), (21, 16), (7, 25)], [(22, 7), (26, 7), (26, 25), (22, 25)]],
}


def _icon(shape: str) -> QIcon:
    pixmap = QPixmap(32, 32)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.current().text))
        for corners in _SHAPES[shape]:
            painter.drawPolygon([QPointF(x, y) for x, y in corners])
    return QIcon(pixmap)


class Playback(QWidget):
    moved = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._cycle = self._stride = 1
        self._carry = 0.0
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Position in the record")
        self.slider.valueChanged.connect(self.moved)
        self.slider.sliderPressed.connect(self.pause)
        self.speed = Choice()
        self.speed.setToolTip("Speed. At 1×, a cycle of the load takes three seconds.")
        for speed in SPEEDS:
            self.speed.addItem(f"{speed:g}×", speed)
        self.back, self.play_button, self.forward = (QToolButton() for _ in range(3))
        for widget, shape, help, key, action in (
            (self.back, "back", "Step back", ",", lambda: self.step(-1)),
            (self.play_button, "play", "Play or pause", "Ctrl+Space", self.toggle),
            (self.forward, "on", "Step on", ".", lambda: self.step(1)),
        ):
            widget.setIcon(_icon(shape))
            widget.setToolTip(f"{help} ( {key} )")
            widget.setAccessibleName(help)
            widget.setAutoRepeat(shape != "play")
            widget.clicked.connect(action)
            QShortcut(key, self).activated.connect(action)
        self.setLayout(row(self.back, self.play_button, self.forward, (self.slider, 1), self.speed))
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)

    @property
    def index(self) -> int:
        return self.slider.value()

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def set_length(self, points: int, cycle: int, stride: int = 1) -> None:
        """`cycle` points make a typical cycle of the load, and `stride` points a sample."""
        self._cycle, self._stride = cycle, min(stride, max(cycle // 16, 1))
        if points - 1 != self.slider.maximum():
            whole = points / cycle * _SECONDS_PER_CYCLE
            fitting = (s for s in SPEEDS if s >= 1 and whole / s <= _LONGEST_SHOW)
            self.speed.select(next(fitting, SPEEDS[-1]))
        self.slider.setRange(0, points - 1)
        self.slider.setSingleStep(self._stride)
        self.slider.setPageStep(max(points // 20, 1))

    def seek(self, index: int) -> None:
        self.pause()
        self.slider.setValue(index)

    def step(self, direction: int) -> None:
        self.seek(self.index + direction * self._stride)

    def play(self) -> None:
        if self.index == self.slider.maximum():
            self.slider.setValue(0)
        self._clock.start()
        self._timer.start()
        self.play_button.setIcon(_icon("pause"))

    def pause(self) -> None:
        if self.playing:
            self._timer.stop()
            self.play_button.setIcon(_icon("play"))

    def toggle(self) -> None:
        (self.pause if self.playing else self.play)()

    def hideEvent(self, event: QHideEvent) -> None:
        self.pause()

    def _advance(self) -> None:
        rate = self.speed.currentData() * self._cycle / _SECONDS_PER_CYCLE
        points, self._carry = divmod(self._carry + rate * self._clock.restart() / 1000, 1)
        self.slider.setValue(min(self.index + int(points), self.slider.maximum()))
        if self.index == self.slider.maximum():
            self.pause()
