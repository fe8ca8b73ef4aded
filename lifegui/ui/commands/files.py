"""Opening, importing and exporting. The open project changes only after a file has loaded."""

from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from lifegui.analyses import lfile
from lifegui.analyses.kind import Inputs
from lifegui.files import write_columns
from lifegui.mechanics.progress import Monitor
from lifegui.project.document import Analysis, Project
from lifegui.project.filetypes import is_lfile, is_project
from lifegui.signals.oscillogram import Oscillogram
from lifegui.ui import preferences
from lifegui.ui.commands.base import CommandGroup
from lifegui.ui.commands.items import ItemCommands
from lifegui.ui.commands.saving import Saving
from lifegui.ui.dialogs import prompts
from lifegui.ui.workspace import Workspace


class FileCommands(CommandGroup):
    def __init__(
        self, window: QWidget, workspace: Workspace, saving: Saving, items: ItemCommands
    ) -> None:
        super().__init__(window, workspace)
        self._saving, self._items = saving, items

    def close_project(self) -> None:
        self._saving.when_safe(lambda: self.workspace.open(Project(), None))

    def ask_open(self) -> None:
        patterns = "Projects and L-files (*.life *.toml);;All files (*)"
        for path in prompts.open_paths(self.window, "Open", patterns):
            self.open(path)

    def ask_import(self) -> None:
        self.open(*prompts.open_paths(self.window, "Import C-files or L-files", "All files (*)"))

    def open(self, *paths: Path) -> None:
        """A project replaces the open one; L-files and C-files are added to it."""
        for path in filter(is_project, paths):
            self._open_project(path)
        for path in filter(is_lfile, paths):
            self._add_lfile(path, remember=True)
        if records := [path for path in paths if not (is_project(path) or is_lfile(path))]:
            from lifegui.ui.importing.dialog import ImportDialog

            dialog = ImportDialog(self.window, records)
            dialog.imported.connect(self._items.add_oscillogram)
            dialog.left_over.connect(lambda rest: self.open(*rest))
            dialog.open()

    def open_example(self, path: Path) -> None:
        self._add_lfile(path, remember=False)

    def _open_project(self, path: Path) -> None:
        def work(monitor: Monitor) -> Project:
            from lifegui.project import storage

            project = storage.load(path, monitor)
            for record in project.all(Oscillogram).values():
                _ = record.digest  # slow for a long record, so not left to the UI thread
            return project

        def adopt(project: Project) -> None:
            preferences.remember_file(path)
            self.workspace.open(project, path)

        def done(project: Project) -> None:
            saves = self.workspace.saves
            # If the answer is to save, that may be to this very file.
            self._saving.when_safe(
                lambda: adopt(project) if saves == self.workspace.saves else self.open(path)
            )

        self.start(f"Opening {path.name}", work, done, key="open")

    def _add_lfile(self, path: Path, remember: bool) -> None:
        def done(inputs: Inputs[Any]) -> None:
            if remember:
                preferences.remember_file(path)
            self.workspace.edit(*self.project.with_inputs(inputs))

        self.start(
            f"Reading {path.name}", lambda m: lfile.load(path, m).detached(), done, str(path)
        )

    def export_lfile(self) -> None:
        inputs = self.project.inputs(self.workspace.selection)
        if path := prompts.save_path(self.window, "Export L-file", inputs.name, ".toml"):
            self.start(f"Writing {path.name}", lambda _: lfile.export(inputs, path))

    def export_cfile(self) -> None:
        key = self.workspace.selection
        analysis = self.project.get(Analysis, key)
        record = self.project.get(Oscillogram, analysis.oscillogram if analysis else key)
        if record and (
            path := prompts.save_path(self.window, "Export C-file", record.name, ".csv")
        ):
            self.start(f"Writing {path.name}", lambda _: write_columns(path, record.columns()))

    def export_series(self) -> None:
        key = self.workspace.selection
        inputs, result = self.project.inputs(key), self.project.current_result(key)
        if result and (
            path := prompts.save_path(self.window, "Export curves", inputs.name, ".csv")
        ):
            self.start(
                f"Writing {path.name}",
                lambda _: write_columns(path, inputs.kind.series(inputs, result)),
            )
