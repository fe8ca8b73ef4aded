from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.project.document import Project
from lifegui.ui.dialogs import prompts
from lifegui.ui.state.jobs import Job, describe
from lifegui.ui.state.workspace import Workspace


class CommandGroup:
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        self.window, self.workspace = window, workspace

    @property
    def project(self) -> Project:
        return self.workspace.project

    def commit_typing(self) -> None:
        """A field applies what was typed when it loses the focus."""
        if widget := self.window.focusWidget():
            widget.clearFocus()
            widget.setFocus()

    def start(
        self,
        label: str,
        work: Callable[[Monitor], Any],
        done: Callable[[Any], object] = lambda value: None,
        key: str = "",
    ) -> None:
        """Run `work` in the background. If it fails, say so and change nothing."""

        def failed(error: Exception) -> None:
            if not isinstance(error, InputError | MemoryError):
                raise error
            prompts.tell(self.window, describe(error))

        self.workspace.jobs.start(Job(key or label, label, work, done, failed))
