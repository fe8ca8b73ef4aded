"""The panels of a record and of a load."""

from functools import partial

from PySide6.QtWidgets import QSizePolicy

from lifegui.analyses.contract.kind import Kind
from lifegui.signals.assignment import detached, make_load
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.recipe import Recipe
from lifegui.signals.record import Record
from lifegui.studies.registry import KINDS
from lifegui.ui.commands import Commands
from lifegui.ui.forms.form import Form
from lifegui.ui.records.roles import RolesEditor
from lifegui.ui.state import preferences
from lifegui.ui.state.jobs import Job, describe
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import ErrorText, Text, button, tooltip
from lifegui.ui.window.item_panel import ItemPanel

_PENDING = "its stresses are still being worked out."


class RecordPanel(ItemPanel):
    def __init__(self, workspace: Workspace, key: str, commands: Commands) -> None:
        super().__init__(workspace, key, "Record")
        self.origin = Text(colour=theme.current().muted)
        self.origin.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.new_load = button("New load…", commands.items.new_load, "Give channels their roles")
        self.replace = button(
            "Replace the file…",
            commands.files.replace_file,
            "For the next run of the same test. Its loads and analyses stay.",
        )
        self.again = button("Read the file again", partial(commands.files.replace_file, again=True))
        for widget in (self.origin, self.new_load, self.replace, self.again):
            self.parts.addWidget(widget)

    def refresh(self) -> None:
        super().refresh()
        record = self.project.all(Record)[self.key]
        lines = [
            f"From {record.source}",
            *(f"SHA-256 {record.digest[:16]}…",) * bool(record.digest),
        ]
        lines += [f"{key} = {value}" for key, value in record.options.as_table().items()]
        lines += ["Only some of the file's channels were kept."] * bool(record.table.kept)
        lines += [f"Load: {load.name}" for load in self.project.loads_of(self.key).values()]
        self.origin.put("\n".join(lines))
        self.origin.setToolTip(tooltip("\n".join(map(str, record.files))))
        self.again.setVisible(bool(self.workspace.source_warnings(self.key)))


class LoadPanel(ItemPanel):
    def __init__(self, workspace: Workspace, key: str) -> None:
        super().__init__(workspace, key, "Load")
        self.origin, self.roles, self.error = Text(), RolesEditor(), ErrorText()
        self.rows.addRow("Record", self.origin)
        self.parts.addWidget(Text("Roles", bold=True, colour=theme.current().accent))
        self.parts.addWidget(self.roles)
        self.parts.addWidget(self.error)
        self.roles.checked.connect(partial(self._checked, self.roles))
        self.form = self.add_form(Form(Recipe, preferences.unit_system()))
        for editor in (self.roles, self.form):
            editor.edited.connect(self._remake)
        for kind in filter(lambda kind: kind.roles, KINDS.values()):
            self.parts.addWidget(button(f"Analyse: {kind.title}", partial(self._analyse, kind)))

    def _report(self, error: str) -> None:
        if self.is_live:
            self.error.put("" if error == _PENDING else error.replace(" under [history]", " below"))
            self._checked(self, error)

    def _remake(self) -> None:
        """Until the new samples are in the project, its results do not match this panel."""
        workspace, key, load = self.workspace, self.key, self.project.all(Oscillogram)[self.key]
        record, roles, recipe = load.record, self.roles.current, self.form.current
        if not (self.is_live and record and isinstance(recipe, Recipe)):
            return

        def done(made: Oscillogram) -> None:
            now = workspace.project.get(Oscillogram, key)
            if now and now.record and now.record.table is record.table:
                workspace.edit(
                    workspace.project.with_item(key, made.relabelled(now.name, now.record))
                )
            self._report("")

        self._report(_PENDING)
        workspace.jobs.start(
            Job(
                key,
                f"Making {load.name}",
                lambda _: detached(make_load(record, roles, recipe)),
                done,
                lambda error: self._report(describe(error)),
                cancelled=partial(self._report, "it was cancelled. Edit it to run it again."),
            )
        )

    def refresh(self) -> None:
        super().refresh()
        load = self.project.all(Oscillogram)[self.key]
        if load.record and not self._errors.get(self):
            self.origin.put(load.record.name)
            self.roles.load(load.record.table, load.roles)
            self.form.load(load.recipe)

    def _analyse(self, kind: Kind) -> None:
        self.workspace.edit(*self.project.with_analysis(kind, self.key))
