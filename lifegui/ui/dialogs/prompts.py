"""Messages, questions and file choosers."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from lifegui.errors import InputError
from lifegui.ui.state import preferences

Button = QMessageBox.StandardButton


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, buttons: Button) -> QMessageBox:
    box = QMessageBox(icon, "LifeGUI", "", buttons, parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def tell(parent: QWidget, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    box = _box(parent, icon, text, Button.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def ask(parent: QWidget, text: str, buttons: Button) -> Button:
    box = _box(parent, QMessageBox.Icon.Question, text, buttons | Button.Cancel)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


@contextmanager
def reporting(parent: QWidget) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        tell(parent, str(error))


def _folder() -> Path:
    return Path(preferences.get("folder", str(Path.home())))


def open_paths(parent: QWidget, title: str, patterns: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent.window(), title, str(_folder()), patterns)
    if names:
        preferences.put("folder", str(Path(names[0]).parent))
    return [Path(name) for name in names]


def save_path(parent: QWidget, title: str, name: str, *suffixes: str) -> Path | None:
    proposal = _folder() / (re.sub(r'[\\/:*?"<>|]', "_", name) + suffixes[0])
    patterns = {f"{suffix[1:].upper()} files (*{suffix})": suffix for suffix in suffixes}
    chosen, pattern = QFileDialog.getSaveFileName(
        parent.window(), title, str(proposal), ";;".join(patterns)
    )
    suffix = patterns.get(pattern, suffixes[0])
    if not chosen:
        return None
    path = Path(chosen)
    preferences.put("folder", str(path.parent))
    if path.suffix.lower() in (suffix, *suffixes[1:]):
        return path
    # The chooser has not asked about this name.
    path = path.with_name(path.name.removesuffix(suffixes[0]) + suffix)
    if path.exists() and ask(parent, f"{path.name} exists. Replace it?", Button.Yes) != Button.Yes:
        return None
    return path
