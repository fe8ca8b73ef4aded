"""Importing a C-file: every guess is shown and can be changed."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lifegui.analyses.registry import KINDS
from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.schema import param
from lifegui.signals.assignment import Gaps, Selection, build_oscillogram, guess_roles, is_stress
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.readers import read_table
from lifegui.signals.table import ReadOptions, Table
from lifegui.ui import preferences, theme
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.dialogs.channel_table import ChannelTable
from lifegui.ui.forms.form import Form
from lifegui.ui.jobs import Job, Jobs, describe
from lifegui.ui.status import JobStatus
from lifegui.ui.views.oscillogram import OscillogramPlots
from lifegui.ui.widgets import Choice, ErrorText, Text, WarningText, column, panel, row


class ImportOptions(ReadOptions):
    gaps: Gaps = param("refuse", "Missing values", "What to do with a row that lacks a value.")


def for_window(message: str) -> str:
    """Readers name L-file keys as the remedy; in this dialog, the same keys are options."""
    return message.replace(" under [history]", " in the options")


class ImportDialog(Dialog):
    imported = Signal(object, object)  # the oscillogram, and the kind of analysis to add or None

    def __init__(self, parent: QWidget, path: Path) -> None:
        super().__init__(parent, f"Import {path.name}", "Import", (1120, 660))
        self.path = path
        self.table: Table | None = None
        self.record: Oscillogram | None = None
        self.jobs = Jobs(self)
        self.finished.connect(self.jobs.shut_down)
        self.channels, self.plots = ChannelTable(), OscillogramPlots()
        self.options = Form(ImportOptions, preferences.unit_system())
        self.options.load(ImportOptions())
        self.summary, self.error = Text(colour=theme.current().muted), ErrorText()
        self.warnings = WarningText()
        self.then = Choice()
        self.then.setMinimumContentsLength(22)
        for kind in KINDS.values():
            self.then.addItem(kind.title, kind.key)
        self.then.addItem("no analysis", None)
        self._then_chosen = False
        self.then.activated.connect(lambda: setattr(self, "_then_chosen", True))

        side = panel(column(Text("Options", bold=True), self.options, self.summary, None))
        side.setFixedWidth(260)
        main = column((self.channels, 2), (self.plots, 3))
        footer = row(
            Text("Then add", wrap=False), self.then, (JobStatus(self.jobs), 1), self.buttons
        )
        self.setLayout(
            column((row(side, (main, 1)), 1), self.warnings, self.error, footer, margin=12)
        )
        self.channels.changed.connect(self._convert)
        self.options.edited.connect(self._read)
        self._read()

    @property
    def _chosen(self) -> ImportOptions:
        assert isinstance(self.options.current, ImportOptions)
        return self.options.current

    def _start(self, label: str, work: Any, done: Any) -> None:
        self._fail("")
        job = Job(
            "import", label, work, done, lambda e: self._fail(describe(e)), cancelled=self.reject
        )
        self.jobs.start(job)

    def _fail(self, message: str) -> None:
        self.record = None
        self.ok.setEnabled(False)
        self.error.put(for_window(message))

    def _read(self) -> None:
        path, options, earlier, self.table = self.path, self._chosen, self.table, None

        def work(monitor: Monitor) -> tuple[Table, list[dict[str, Any]]]:
            table = read_table(path, options, monitor)
            return table, [channel.summary() for channel in table.channels]

        self.channels.setEnabled(False)
        self._start(f"Reading {path.name}", work, lambda read: self._show(earlier, *read))

    def _show(self, earlier: Table | None, table: Table, summaries: list[dict[str, Any]]) -> None:
        self.table = table
        chosen = {role: Selection(column=i + 1) for role, i in guess_roles(table)[0].items()}
        if earlier and earlier.listing() == table.listing():
            try:
                chosen = self.channels.selections()
            except InputError:
                chosen = {}
        self.channels.show_table(table, summaries, chosen)
        self.channels.setEnabled(True)
        self._convert()

    def _convert(self) -> None:
        table, path, gaps = self.table, self.path, self._chosen.gaps
        if table is None:
            return
        self._summarise(table, table.warnings)
        self.jobs.drop("import")
        self.plots.draw(None)
        try:
            selections = self.channels.selections()
        except InputError as error:
            self._fail(str(error))
            return
        if not selections.keys() - {"time"}:
            self._fail("Give each channel that you need its role.")
            return

        def work(_: Monitor) -> Oscillogram:
            record = build_oscillogram(table, selections, gaps, path.stem, str(path.resolve()))
            return record.detached()

        self._start("Converting", work, self._ready)

    def _summarise(self, table: Table, warnings: tuple[str, ...]) -> None:
        lines = [f"{table.rows:,} rows.".replace(",", " ")]
        if found := table.detected:
            lines.append(
                f"Read as {found.encoding}, with separator '{found.separator}' "
                f"and decimal mark '{found.decimal}'."
            )
        self.summary.put("\n".join(lines))
        self.warnings.list(list(map(for_window, warnings)))

    def _ready(self, record: Oscillogram) -> None:
        assert self.table is not None
        self.record = record
        unused = [
            f"Channel {self.table.label(index)} looks like a stress, but is not used."
            for index, row in enumerate(self.channels.channels)
            if not row.role.currentData() and is_stress(self.table.channels[index])
        ]
        self._summarise(self.table, (*unused, *record.warnings))
        self.plots.draw(record)
        if not self._then_chosen:
            self.then.select("tmf" if "strain" in record.channels else "idd")
        self.ok.setEnabled(True)

    def accept(self) -> None:
        if self.record:
            self.imported.emit(self.record, KINDS.get(self.then.currentData()))
            super().accept()
