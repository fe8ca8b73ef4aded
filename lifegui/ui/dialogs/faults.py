"""An unexpected exception goes to a log file and a dialog, and the program carries on."""

import datetime
import platform
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from lifegui.files import data_folder
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.widgets.basic import Text, button, column, row
from lifegui.version import __version__


def log_path() -> Path:
    return data_folder() / "errors.log"


class FaultDialog(Dialog):
    def __init__(self, parent: QWidget, details: str) -> None:
        super().__init__(parent, "Unexpected error", None, (760, 440))
        self.details = QPlainTextEdit(details, readOnly=True)
        advice = (
            "Something went wrong in LifeGUI. Your project is still open: save it, "
            f"under a new name if in doubt.\nThe details are also in {log_path()}."
        )
        copy = button("Copy the details", lambda: QGuiApplication.clipboard().setText(details))
        self.setLayout(
            column(Text(advice), (self.details, 1), row(copy, None, self.buttons), margin=12)
        )


class FaultReporter(QObject):
    _occurred = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._seen: set[str] = set()
        # Queued: the fault may come from a worker, or from the middle of a paint.
        self._occurred.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.report

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        text = "".join(traceback.format_exception(kind, error, trace))
        if text in self._seen:  # a fault in a timer would otherwise bury the window in dialogs
            return
        self._seen.add(text)
        now = datetime.datetime.now()
        details = f"{now:%Y-%m-%d %H:%M:%S}, LifeGUI {__version__}, {platform.platform()}\n{text}\n"
        with suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            with log_path().open("a", encoding="utf-8") as log:
                log.write(details)
        self._occurred.emit(details)

    def _show(self, details: str) -> None:
        FaultDialog(self._window, details).show()
