"""Importing C-files: the file is shown first, and every guess can be changed."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals.assignment import detached, make_load
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.overview import Overview
from lifegui.signals.readers.formats import TEXT, format_of
from lifegui.signals.record import Record
from lifegui.signals.replacement import carried_roles, counterpart
from lifegui.signals.selection import Roles, used_channels
from lifegui.signals.table import ReadOptions, Table
from lifegui.ui.forms.form import Form
from lifegui.ui.importing import memory
from lifegui.ui.importing.load_dialog import LoadDialog
from lifegui.ui.importing.preview import Preview
from lifegui.ui.state import preferences
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Text, column
from lifegui.ui.widgets.later import Later


def _description(table: Table) -> str:
    parts = [f"{table.rows:,} rows".replace(",", " ")]
    if found := table.detected:
        parts.append(
            f"read as {found.encoding}, separator '{found.separator}', decimal mark "
            f"'{found.decimal}'"
        )
        parts += ["one channel, wrapped"] if found.wrapped else []
    return "; ".join([*parts, *([f"time step {table.step:.6g} s"] if table.step else [])]) + "."


def _options_of(path: Path) -> set[str]:
    try:
        return {*format_of(path).options, "time_step"}
    except InputError:  # reading it will say what is wrong
        return {*TEXT.options}


class ImportDialog(LoadDialog):
    left_over = Signal(object)  # files that the same choices do not fit

    def __init__(self, parent: QWidget, paths: Sequence[Path]) -> None:
        more = f" and {len(paths) - 1} more" if len(paths) > 1 else ""
        super().__init__(parent, f"Import {paths[0].name}{more}", "Import")
        self.paths, self._shown_listing, self._own_options = list(paths), "", _options_of(paths[0])
        self.preview, self.summary = Later(Preview), Text(colour=theme.current().muted)
        self.browser.tabs.addTab(self.preview, "The file")
        self.options = Form(ReadOptions, preferences.unit_system())
        self.options.load(memory.recall_options(paths[0]))
        self.options.offer_only(self._own_options)
        self.together = QCheckBox("The files are channels of one record")
        self.together.setHidden(len(paths) == 1)
        self.only_chosen = QCheckBox("Keep only the used and selected channels")
        self.only_chosen.setToolTip("For a large file. Select further channels in the table.")
        heading = Text("\nReading", bold=True, colour=theme.current().accent)
        reading = column(heading, self.summary, self.together, self.only_chosen, self.options)
        self.side.insertLayout(self.side.count() - 1, reading)
        self.options.edited.connect(self._read)
        self.together.clicked.connect(self._read)
        self._read()

    @property
    def _options(self) -> ReadOptions:
        assert isinstance(self.options.current, ReadOptions)
        return self.options.current

    def _read(self) -> None:
        paths, options = self.paths if self.together.isChecked() else self.paths[:1], self._options
        self.preview.fill(self._show_file)
        self.open_record(
            lambda monitor: Record.read(paths, options, monitor), f"Reading {paths[0].name}"
        )

    def _show_file(self, preview: Preview) -> None:
        preview.show_file(self.paths[0], self._options.encoding)

    def fail(self, message: str) -> None:
        super().fail(message)
        if self.record is None:
            self.browser.tabs.setCurrentWidget(self.preview)

    def first_roles(self, record: Record) -> Roles:
        if record.table.listing() == self._shown_listing:
            return self.roles.current
        self._shown_listing = record.table.listing()
        self.only_chosen.setChecked(record.is_large)
        if recalled := memory.recall_choices(record.table):
            self.recipe.load(recalled[1])
            self.hint.put(
                "These are the choices for the last file with these channels. Check them."
            )
            return recalled[0]
        return super().first_roles(record)

    def show_record(self, overview: Overview) -> None:
        table, options = overview.record.table, self._options
        self.summary.put(_description(table))
        self.preview.fill(self._show_file, lambda preview: preview.show_table(table))
        needless = {"table"} if len(table.titles) < 2 and not options.table else set()
        if overview.time is not None and not options.time_step:
            needless.add("time_step")
        self.options.offer_only(self._own_options - needless)
        super().show_record(overview)

    def usual_analysis(self, load: Oscillogram) -> str:
        is_several = len(self.paths) > 1 and not self.together.isChecked()
        return "duty" if is_several else super().usual_analysis(load)

    def without_roles(self) -> None:
        self.error.put("")
        self.ok.setEnabled(True)
        self.hint.put("Add a role to get a life now, or import the record and decide later.")

    def finish(self) -> None:
        record, load, options = self.record, self.load, self._options
        assert record is not None
        table, others = record.table, [] if self.together.isChecked() else self.paths[1:]
        kept = {index.row() for index in self.browser.table.selectedIndexes()}
        kept |= used_channels(table, load.roles if load else {})
        is_cut = self.only_chosen.isChecked() and kept - {record.time_index}
        if load:
            with suppress(InputError):
                memory.remember(self.paths[0], options, table, load.roles, load.recipe)
        rest: list[Path] = []

        def item(read: Record) -> Record | Oscillogram:
            places = (counterpart(table, index, read.table) for index in kept)
            own = (
                read.only([at for at in places if at is not None]) if is_cut else read
            ).detached()
            if load is None:
                return own
            if own.table is table:
                return detached(load.relabelled(load.name, own))
            return detached(make_load(own, roles_in(own.table), load.recipe))

        def roles_in(other: Table) -> Roles:
            return carried_roles(load, other, []) if load else {}

        def work(monitor: Monitor) -> list[Record | Oscillogram]:
            items = [item(record)]
            for index, path in enumerate(others):
                rest.append(path)
                with suppress(InputError):  # its own dialog will show the error
                    share = monitor.part(index / len(others), (index + 1) / len(others))
                    if is_alike(other := Record.read([path], options, share)):
                        items.append(item(other))
                        rest.pop()
            return items

        def is_alike(other: Record) -> bool:
            own, others = ([(c.name, c.unit) for c in t.channels] for t in (table, other.table))
            return own == others or (sorted(own) == sorted(others) and len({*own}) == len(own))

        def done(items: list[Record | Oscillogram]) -> None:
            self.hand_over(items)
            self.left_over.emit(rest)

        self.start("Importing", work, done)
