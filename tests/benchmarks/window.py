"""The window's start, its frames on 10⁷ samples, and Cancel. It needs no display."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from lifegui import lfile
from lifegui.signals.readers import read_table
from tests.benchmarks.scaling import idd_spec
from tests.benchmarks.timing import best_time, report
from tests.signals import writers
from tests.support import smooth_noise

_START = "from PySide6.QtWidgets import QApplication; a = QApplication([])\n"
_SHOW = "\nw.resize(1366, 740); w.show(); w.grab(); import os; os._exit(0)"
_BARE = "import pyqtgraph; w = pyqtgraph.PlotWidget()"
_OURS = "import lifegui.cli, lifegui.ui.application as u; u.configure(a); w = u.MainWindow()"


def _start_time(code):
    """With its bytecode kept, as an installed program's is."""
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-c", _START + code + _SHOW]
    return best_time(partial(subprocess.check_call, command, env=environment))


def _turns(application, until, act=lambda turn: time.sleep(0.002)):
    """Milliseconds for each turn of the event loop."""
    times = []
    while not until(len(times)):
        start = time.perf_counter()
        act(len(times))
        application.processEvents()
        times.append(1000 * (time.perf_counter() - start))
    return np.array(times)


def _record(window, turns):
    """32 channels of 10⁶ samples, in the format that is quickest to read."""
    from lifegui.ui.importing.dialog import ImportDialog

    def show():
        start = time.perf_counter()
        dialogs.append(dialog := ImportDialog(window, [path]))
        dialog.open()
        turns(lambda _: dialog.browser.overview)
        turns(lambda turn: turn == 1)  # to paint it
        taken = time.perf_counter() - start
        dialog.jobs.shut_down()
        return taken

    def pan(width):
        box = dialogs[-1].browser.lanes.box
        return turns(
            lambda n: n == 60, lambda n: box.setXRange(n * width / 90, (n / 90 + 1) * width)
        )

    with tempfile.TemporaryDirectory() as folder:
        path, dialogs = Path(folder, "record.rsp"), []
        path.write_bytes(
            writers.rpc3(smooth_noise(1_000_448, 32) * 40, 1e-3, frame=1024, group=2048)
        )
        reading, shown = best_time(partial(read_table, path)), min(show() for _ in range(4))
    spans = {width: pan(width).mean() for width in (0.5, 20, 500)}
    for dialog in dialogs:
        dialog.reject()
    report("32 channels shown / read", shown / reading, 2, f"{shown:.2f} s and {reading:.2f} s")
    for width, frame in spans.items():
        report(f"Pan 32 channels of {width * 1000:.0f} samples, ms a frame", frame, 33)


def _longest_hold(workspace, turns, samples):
    workspace.open(type(workspace.project)(), None)
    workspace.edit(*workspace.project.with_inputs(lfile.load(idd_spec(samples)).detached()))
    turns(lambda turn: turn == 2)  # to paint the edit
    workspace.run(workspace.selection)
    running = turns(lambda _: not workspace.jobs.active)
    return max(running.max(), turns(lambda turn: turn == 120).max())


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    ours, bare = _start_time(_OURS), _start_time(_BARE)
    report("Window shown / a bare one", ours / bare, 2, f"{ours:.2f} s and {bare:.2f} s")

    from PySide6.QtWidgets import QApplication

    from lifegui.ui.application import MainWindow, configure

    configure(application := QApplication([]))
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    workspace, turns = window.workspace, partial(_turns, application)
    _record(window, turns)
    # The first run builds the view and loads the kernels.
    holds = [_longest_hold(workspace, turns, samples) for samples in (10**5, *[10**7] * 3)]
    detail = f"the middle of three runs; the worst is {max(holds[1:]):.0f} ms"
    report("Longest hold of the window during a run, ms", np.median(holds[1:]), 100, detail)
    view = window.view
    view.playback.pause()
    moves = {
        "Play": lambda turn: view.playback.seek(5_000_000 + 20 * turn),
        "Pan": lambda turn: view.histories.zoom(turn * 5e4, turn * 5e4 + 4e6),
        "Zoom": lambda turn: view.histories.zoom(0, 1e7 * 0.85**turn),
    }
    for name, move in moves.items():
        frames = turns(lambda turn: turn == 60, move)
        report(f"{name}, ms a frame", frames.mean(), 33, f"longest {frames.max():.0f} ms")

    key = workspace.selection
    settings = workspace.project.analysis(key).settings.model_copy(update={"n_r": 1e7})
    workspace.edit(workspace.project.with_changes(key, settings=settings))
    workspace.run(key)
    turns(lambda turn: turn == 50)
    start = time.perf_counter()
    workspace.jobs.shut_down()
    report("Cancel, until the work has stopped, ms", 1000 * (time.perf_counter() - start), 200)
    workspace.open(type(workspace.project)(), None)
    window.close()
