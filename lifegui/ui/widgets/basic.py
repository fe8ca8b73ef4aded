"""Small building blocks. Text goes through these so that it is never taken for markup."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from lifegui.markup import rich, sentence
from lifegui.ui.widgets import theme


def tooltip(text: str) -> str:
    return f"<qt>{rich(text)}</qt>" if text else ""


def set_colour(widget: QWidget, colour: str) -> None:
    palette = widget.palette()
    palette.setColor(QPalette.ColorRole.WindowText, QColor(colour))
    widget.setPalette(palette)


class Text(QLabel):
    def __init__(
        self,
        text: str = "",
        *,
        scale: float = 1.0,
        bold: bool = False,
        colour: str | None = None,
        wrap: bool = True,
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setWordWrap(wrap)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setBold(bold)
        self.setFont(font)
        if colour:
            set_colour(self, colour)
        self.put(text)

    def put(self, text: str) -> None:
        self.plain = text
        self.setText(rich(text))


class ErrorText(Text):
    """Takes no room until there is something to say."""

    def __init__(self) -> None:
        super().__init__(colour=theme.current().error)

    def put(self, text: str) -> None:
        super().put(sentence(text))
        self.setHidden(not text)


class WarningText(Text):
    def __init__(self) -> None:
        super().__init__()
        colours = theme.current()
        self.setStyleSheet(f"background: {colours.warning}; color: {colours.text}; padding: 4px")
        self.hide()

    def list(self, warnings: Sequence[str]) -> None:
        self.put("\n".join(f"⚠ {warning}" for warning in warnings))
        self.setHidden(not warnings)


class Choice(QComboBox):
    """A combo box that never asks for more width than it gets, and ignores a passing wheel."""

    def __init__(self) -> None:
        super().__init__()
        self._offered: list[tuple[str, Any]] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(5)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def offer(self, entries: list[tuple[str, Any]], current: object) -> None:
        """Labels with their data. An open list is left alone unless the entries change."""
        if entries != self._offered:
            self._offered = entries
            self.clear()
            for label, data in entries:
                self.addItem(label, data)
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.select(current)

    def select(self, data: object) -> None:
        matches = (i for i in range(self.count()) if self.itemData(i) == data)
        self.setCurrentIndex(next(matches, 0))


def button(text: str, action: Callable[[], object], help: str = "") -> QPushButton:
    widget = QPushButton(text.replace("&", "&&"))
    widget.setToolTip(tooltip(help))
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: action())
    return widget


Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def _fill(layout: QBoxLayout, parts: tuple[Part, ...], margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, stretch)
        else:
            layout.addLayout(item, stretch)


def row(*parts: Part, margin: int = 0) -> QHBoxLayout:
    """A part is a widget or layout, one with its stretch, or None for a spring."""
    _fill(layout := QHBoxLayout(), parts, margin)
    return layout


def column(*parts: Part, margin: int = 0) -> QVBoxLayout:
    _fill(layout := QVBoxLayout(), parts, margin)
    return layout


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area
