"""Importing C-files: every guess is shown and can be changed."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QSplitter, QWidget

from lifegui.analyses.registry import KINDS
from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.notices import sentences
from lifegui.signals.assignment import Selection, build_oscillogram
from lifegui.signals.guessing import guess_roles, is_stress
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.readers import read_table, read_together
from lifegui.signals.recipe import Recipe
from lifegui.signals.table import ReadOptions, Table
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.forms.form import Form
from lifegui.ui.importing import memory
from lifegui.ui.importing.channel_table import ChannelTable
from lifegui.ui.importing.preview import Preview, Reading
from lifegui.ui.plots.oscillogram import OscillogramPlots
from lifegui.ui.state import preferences
from lifegui.ui.state.jobs import Job, Jobs, describe
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import (
    Choice,
    ErrorText,
    Text,
    WarningText,
    column,
    panel,
    row,
    scrolling,
    tooltip,
)
from lifegui.ui.widgets.status import JobStatus

_MOST_WARNINGS = 4


def _for_window(message: str) -> str:
    """Readers name L-file keys as the remedy; in this dialog, the same keys are options."""
    return message.replace(" under [history]", " on the left")


def _description(table: Table) -> str:
    parts = [f"{table.rows:,} rows".replace(",", " ")]
    if found := table.detected:
        parts.append(
            f"read as {found.encoding}, separator '{found.separator}', decimal mark "
            f"'{found.decimal}'"
        )
        parts += ["one channel, wrapped"] if found.wrapped else []
    return "; ".join([*parts, *([f"time step {table.step:.6g} s"] if table.step else [])]) + "."


class ImportDialog(Dialog):
    imported = Signal(object, object)  # an oscillogram, and the kind of analysis to add or None
    left_over = Signal(object)  # files that the same choices do not fit

    def __init__(self, parent: QWidget, paths: Sequence[Path]) -> None:
        more = f" and {len(paths) - 1} more" if len(paths) > 1 else ""
        super().__init__(parent, f"Import {paths[0].name}{more}", "Import", (1300, 690))
        self.paths = list(paths)
        self.reading: Reading | None = None
        self.record: Oscillogram | None = None
        self._shown_listing, self._then_chosen = "", False
        self.jobs = Jobs(self)
        self.finished.connect(self.jobs.shut_down)
        self.preview, self.channels, self.plots = Preview(), ChannelTable(), OscillogramPlots()
        self.options, self.recipe = (
            Form(model, preferences.unit_system()) for model in (ReadOptions, Recipe)
        )
        self.options.load(memory.recall_options(paths[0]))
        self.recipe.load(Recipe())
        self.together = QCheckBox("The files are channels of one record")
        self.together.setHidden(len(paths) == 1)
        self.summary, self.remembered = (
            Text(colour=theme.current().muted),
            Text(colour=theme.current().accent),
        )
        self.warnings, self.error, self.then = WarningText(), ErrorText(), Choice()
        self.then.offer(
            [*((k.title, k.key) for k in KINDS.values() if k.roles), ("no analysis", None)], "idd"
        )
        self._lay_out()
        self.then.activated.connect(lambda: setattr(self, "_then_chosen", True))
        self.channels.changed.connect(self._convert)
        self.recipe.checked.connect(self._convert)
        self.options.edited.connect(self._read)
        self.together.clicked.connect(self._read)
        self._read()

    def _lay_out(self) -> None:
        self.then.setMinimumContentsLength(22)
        side = scrolling(
            panel(
                column(
                    self.summary,
                    self.remembered,
                    self.together,
                    self.options,
                    self.recipe,
                    None,
                    margin=4,
                )
            )
        )
        side.setFixedWidth(300)
        main = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for widget in (self.preview, self.channels, self.plots):
            main.addWidget(widget)
        main.setSizes([170, 170, 240])
        footer = row(
            Text("Then add", wrap=False), self.then, (JobStatus(self.jobs), 1), self.buttons
        )
        self.setLayout(
            column((row(side, (main, 1)), 1), self.warnings, self.error, footer, margin=10)
        )

    @property
    def _options(self) -> ReadOptions:
        assert isinstance(self.options.current, ReadOptions)
        return self.options.current

    def _start(
        self, label: str, work: Callable[[Monitor], Any], done: Callable[[Any], None]
    ) -> None:
        self._fail("")
        self.jobs.start(
            Job(
                "import",
                label,
                work,
                done,
                lambda error: self._fail(describe(error)),
                cancelled=self.reject,
            )
        )

    def _fail(self, message: str) -> None:
        self.record = None
        self.ok.setEnabled(False)
        self.error.put(_for_window(message))

    def _first_record(self) -> list[Path]:
        return self.paths if self.together.isChecked() else self.paths[:1]

    def _read(self) -> None:
        paths, options = self._first_record(), self._options
        self.reading = None
        self.channels.setEnabled(False)
        self.plots.draw(None)
        self.preview.show_file(paths[0], options.encoding)
        self._start(
            f"Reading {paths[0].name}",
            lambda monitor: Reading.of(read_together(paths, options, monitor)),
            self._show,
        )

    def _show(self, reading: Reading) -> None:
        table = reading.table
        chosen = {
            role: Selection(column=index + 1) for role, index in guess_roles(table)[0].items()
        }
        if table.listing() == self._shown_listing:
            with suppress(InputError):
                chosen = self.channels.selections()
        elif recalled := memory.recall_choices(table):
            chosen = recalled[0]
            self.recipe.load(recalled[1])
            self.remembered.put(
                "The roles, scales and steps are those of the last file with these channels. "
                "Check them."
            )
        self.reading, self._shown_listing = reading, table.listing()
        self.summary.put(_description(table))
        self.preview.show_table(table)
        self.channels.show_table(table, reading.summaries, chosen)
        self.channels.setEnabled(True)
        self._convert()

    def _warn(self, *warnings: str) -> None:
        assert self.reading is not None
        every = [*map(_for_window, warnings), *self.reading.findings]
        more = [f"… and {len(every) - _MOST_WARNINGS} more."] if len(every) > _MOST_WARNINGS else []
        self.warnings.list(every[:_MOST_WARNINGS] + more)
        self.warnings.setToolTip(tooltip("\n".join(every)))

    def _convert(self, recipe_error: str = "") -> None:
        if self.reading is None:
            return
        table, paths, recipe = self.reading.table, self._first_record(), self.recipe.current
        assert isinstance(recipe, Recipe)
        self.jobs.drop("import")
        self.plots.draw(None)
        self._warn(*table.warnings)
        try:
            selections = self.channels.selections()
            if recipe_error or not selections.keys() - {"time"}:
                raise InputError(recipe_error or "Give each channel that you need its role.")
        except InputError as error:
            self._fail(str(error))
            return
        self._start(
            "Converting",
            lambda _: build_oscillogram(table, selections, recipe, paths).detached(),
            self._ready,
        )

    def _ready(self, record: Oscillogram) -> None:
        assert self.reading is not None
        self.record, table = record, self.reading.table
        unused = [
            f"Channel {table.label(index)} looks like a stress, but is not used."
            for index, editors in enumerate(self.channels.channels)
            if not editors.role.currentData() and is_stress(table.channels[index])
        ]
        self._warn(*unused, *sentences(record.notices, preferences.unit_system()))
        self.plots.draw(record)
        if not self._then_chosen:
            self.then.select("tmf" if "strain" in record.channels else "idd")
        self.ok.setEnabled(True)

    def accept(self) -> None:
        if not (self.record and self.reading and self.options.commit()):
            return
        first, table, options, selections = (
            self.record,
            self.reading.table,
            self._options,
            self.channels.selections(),
        )
        others = [] if self.together.isChecked() else self.paths[1:]
        with suppress(InputError):
            memory.remember(self.paths[0], options, table, selections, first.recipe)

        def work(monitor: Monitor) -> dict[Path, Oscillogram]:
            records = {}
            for index, path in enumerate(others):
                with suppress(InputError):  # its own dialog will show the error
                    other = read_table(
                        path, options, monitor.part(index / len(others), (index + 1) / len(others))
                    )
                    if other.listing() == table.listing():
                        records[path] = build_oscillogram(
                            other, selections, first.recipe, [path]
                        ).detached()
            return records

        def done(records: dict[Path, Oscillogram]) -> None:
            for record in (first, *records.values()):
                self.imported.emit(record, KINDS.get(self.then.currentData()))
            self.left_over.emit([path for path in others if path not in records])
            self.done(self.DialogCode.Accepted)

        self._start("Importing", work, done)
