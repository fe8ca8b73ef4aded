"""Starting the window."""

import gc
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from lifegui.ui.dialogs.faults import FaultReporter
from lifegui.ui.warm_up import start_warm_up
from lifegui.ui.window.main import MainWindow
from lifegui.version import __version__

_WARM_UP_MS = 300
_modules_frozen = 0


def _collect_garbage() -> None:
    global _modules_frozen
    if len(sys.modules) > _modules_frozen + 100:  # a library stays, and is slow to search
        _modules_frozen = len(sys.modules)
        gc.freeze()
    counts, thresholds = gc.get_count(), gc.get_threshold()
    if counts[0] > thresholds[0]:
        gc.collect(2 if counts[2] > 10 else 1 if counts[1] > 10 else 0)


def configure(application: QApplication) -> None:
    application.setApplicationName("LifeGUI")
    application.setApplicationVersion(__version__)
    application.setStyle("Fusion")
    # Python's collector runs on whichever thread allocates, and a Qt object that is destroyed
    # on a worker crashes the program. So it runs on a timer here instead.
    gc.disable()
    timer = QTimer(application, interval=500)
    timer.timeout.connect(_collect_garbage)
    timer.start()


def launch(files: Sequence[Path]) -> int:
    application = QApplication(["lifegui"])
    configure(application)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()
    FaultReporter(window).install()
    window.show()
    QTimer.singleShot(_WARM_UP_MS, window, start_warm_up)
    window.recovery.offer()
    window.commands.files.open(*files)
    return application.exec()
