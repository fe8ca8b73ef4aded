"""Autosave, and recovery after a crash."""

import secrets
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QTimer
from PySide6.QtWidgets import QWidget

from lifegui.files import data_folder
from lifegui.mechanics.progress import Monitor
from lifegui.project.document import Project
from lifegui.ui.commands.base import CommandGroup
from lifegui.ui.dialogs import prompts
from lifegui.ui.dialogs.prompts import Button
from lifegui.ui.state.jobs import Job, Jobs
from lifegui.ui.state.workspace import Workspace

_AUTOSAVE_MS = 30_000


def _lock(copy: Path) -> QLockFile | None:
    """A copy's lock is held while its program runs, and is free again once that has died."""
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


class Recovery(CommandGroup):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, workspace)
        self._folder = data_folder() / "recovery"
        self.copy = self._folder / f"{secrets.token_hex(6)}.life"
        self._lock: QLockFile | None = None
        self._saved: Project | None = None
        self._has_warned = False
        self.jobs = Jobs(window)  # its own, so that it shows no progress and is not cancelled
        timer = QTimer(window, interval=_AUTOSAVE_MS)
        timer.timeout.connect(self.autosave)
        timer.start()
        workspace.changed.connect(self._drop_if_saved)

    def autosave(self) -> None:
        project = self.project
        if not self.workspace.modified or project is self._saved or self.jobs.active:
            return
        with suppress(OSError):  # the save below reports it
            self._folder.mkdir(parents=True, exist_ok=True)
        self._lock, self._saved, copy = self._lock or _lock(self.copy), project, self.copy

        def work(monitor: Monitor) -> None:
            from lifegui.project import storage

            storage.save(project, copy, monitor)

        self.jobs.start(Job("autosave", "", work, lambda _: None, self._warn))

    def _warn(self, error: Exception) -> None:
        if not self._has_warned:
            self._has_warned = True
            prompts.tell(self.window, f"Autosave is not working, so save often.\n\n{error}")

    def _drop_if_saved(self) -> None:
        if self._saved and not self.workspace.modified:
            self.discard()

    def discard(self) -> None:
        self.jobs.shut_down()
        with suppress(OSError):
            self.copy.unlink(missing_ok=True)
        if self._lock:
            self._lock.unlock()
        self._lock = self._saved = None

    def offer(self) -> None:
        """Ask about the copies that a crash has left. Cancel keeps a copy for the next start."""
        for copy in sorted(self._folder.glob("*.life"), key=lambda path: -path.stat().st_mtime):
            if lock := _lock(copy):
                when = datetime.fromtimestamp(copy.stat().st_mtime).strftime("%Y-%m-%d at %H:%M")
                question = (
                    f"LifeGUI did not close properly. Open the unsaved work that it kept on {when}?"
                )
                answer = prompts.ask(self.window, question, Button.Open | Button.Discard)
                if answer == Button.Open:
                    self._recover(copy, lock)
                    return
                if answer == Button.Discard:
                    copy.unlink(missing_ok=True)
                lock.unlock()

    def _recover(self, copy: Path, lock: QLockFile) -> None:
        from lifegui.project import storage

        def done(loaded: tuple[Project, list[str]]) -> None:
            self.discard()
            self.workspace.open(loaded[0], None, unsaved=True)
            self.copy, self._lock, self._saved = copy, lock, loaded[0]  # kept until it is saved
            if loaded[1]:
                prompts.tell(self.window, storage.loss_message(loaded[1]))

        self.start("Recovering", lambda monitor: storage.salvage(copy, monitor), done)
