"""Light and dark colours. The series colours are Okabe and Ito's, which suit colour-blind eyes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    text: str
    muted: str
    faint: str
    grid: str
    accent: str
    warning: str  # a background
    error: str
    series: tuple[str, ...]
    ramp: tuple[str, ...]  # from little to much

    def colour(self, index: int) -> str:
        return self.series[index % len(self.series)]


LIGHT = Theme(
    window="#f2f4f6",
    base="#ffffff",
    text="#1c2530",
    muted="#5b6775",
    faint="#c5ccd4",
    grid="#e9edf1",
    accent="#0b6aa8",
    warning="#fff3d1",
    error="#b3261e",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#1c2530"),
    ramp=("#9ecae1", "#3f7fbf", "#7b3fa0", "#cc3366", "#f07f00"),
)
DARK = Theme(
    window="#252a31",
    base="#181c21",
    text="#e4e8ed",
    muted="#9aa6b3",
    faint="#454e59",
    grid="#272d35",
    accent="#4aa8e8",
    warning="#4a3d14",
    error="#ff8a80",
    series=("#56b4e9", "#f08a3c", "#2fc79b", "#e396c1", "#f0e442", "#5b8ff0", "#e4e8ed"),
    ramp=("#35598a", "#7a5fc9", "#d2569b", "#f58b4c", "#f7e25a"),
)
CHOICES = ("system", "light", "dark")
_current = LIGHT
_print_ratio = 0.0


def current() -> Theme:
    return _current


def _palette(theme: Theme) -> QPalette:
    palette, role = QPalette(QColor(theme.window)), QPalette.ColorRole
    colours = {
        theme.window: (role.Window, role.Button, role.AlternateBase),
        theme.base: (role.Base, role.ToolTipBase, role.HighlightedText),
        theme.text: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        theme.muted: (role.PlaceholderText,),
        theme.faint: (role.Mid,),
        theme.accent: (role.Highlight, role.Link, role.Accent),
    }
    for colour, roles in colours.items():
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in colours[theme.text]:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted).lighter(115))
    return palette


def apply(choice: str) -> None:
    global _current
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if application.styleSheet():  # while there is one, widgets keep their old palette
        application.setStyleSheet("")
    application.setPalette(_palette(_current))
    if _current is DARK:  # Fusion draws these outlines darker than the window, so they vanish
        application.setStyleSheet(
            f"QCheckBox::indicator:unchecked {{ border: 1px solid {DARK.muted} }}"
            f"QSlider::groove {{ background: {DARK.faint}; height: 4px }}"
            f"QSlider::handle {{ background: {DARK.accent}; width: 12px; margin: -6px 0 }}"
        )


def pixel_ratio() -> float:
    return _print_ratio or QGuiApplication.primaryScreen().devicePixelRatio()


@contextmanager
def for_print(ratio: float) -> Iterator[None]:
    """Plots made within are light, with lines for an image of this pixel ratio."""
    global _current, _print_ratio
    before, _current, _print_ratio = _current, LIGHT, ratio
    try:
        yield
    finally:
        _current, _print_ratio = before, 0.0
