"""Adding, copying and deleting the project's items."""

from lifegui.analyses.contract.kind import Kind
from lifegui.analyses.idd import IDD
from lifegui.analyses.risk import RISK
from lifegui.analyses.risk.settings import Location, RiskLoad, Source
from lifegui.materials.records import Material
from lifegui.project.document import Analysis, new_key
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.record import Record
from lifegui.ui.commands.base import CommandGroup
from lifegui.ui.dialogs import prompts
from lifegui.ui.dialogs.prompts import Button


class ItemCommands(CommandGroup):
    def add_measured(self, item: Record | Oscillogram, kind: Kind | None = None) -> None:
        if isinstance(item, Record):
            self.workspace.edit(*self.project.with_record(item))
            return
        project, key = self.project.with_load(item)
        self.workspace.edit(*(project.with_analysis(kind, key) if kind else (project, key)))

    def new_load(self) -> None:
        from lifegui.ui.importing.load_dialog import LoadDialog

        record = self.project.all(Record)[self.workspace.record_key]
        dialog = LoadDialog(self.window, f"A load from {record.name}", "Add")
        dialog.made.connect(self.add_measured)
        dialog.open_record(lambda _: record, "Plotting the record")
        dialog.open()

    def generate(self) -> None:
        from lifegui.ui.importing.sinusoids import SinusoidDialog

        dialog = SinusoidDialog(self.window)
        dialog.made.connect(lambda record: self.add_measured(record, IDD))
        dialog.open()

    def add_material(self) -> None:
        material = Material(name=self.project.unused_name("New material", Material))
        self.workspace.edit(self.project.with_item(key := new_key(), material), key)

    def open_database(self) -> None:
        from lifegui.ui.materials.browser import DatabaseDialog

        dialog = DatabaseDialog(self.window)
        dialog.chosen.connect(
            lambda material: self.workspace.edit(*self.project.with_material(material))
        )
        dialog.finished.connect(
            lambda: self.workspace.replaced.emit()
        )  # lists and differences may have changed
        dialog.open()

    def add_analysis(self, kind: Kind) -> None:
        """On the selected load, or the selected analysis's, or else the latest."""
        selection, records = self.workspace.selection, self.project.all(Oscillogram)
        analysis = self.project.get(Analysis, selection)
        if kind is RISK and analysis and analysis.kind.damages:
            self.assess_risk()
            return
        own = self.project.loads_of(selection)
        if self.project.get(Record, selection) and not own and kind.roles and not kind.load:
            self.new_load()
            return
        candidates = [analysis and analysis.oscillogram, selection, *own, *reversed(records)]
        if kind.load:  # it can do without a record, so it takes only one that is selected
            candidates = [selection] if kind.roles else []
        record = next((key for key in candidates if key in records), None)
        self.workspace.edit(*self.project.with_analysis(kind, record))

    def assess_risk(self) -> None:
        """A risk analysis that takes its damage and its material from the selected analysis."""
        source = self.project.analysis(self.workspace.selection)
        place = Location(name=source.name, sources=(Source(analysis=self.workspace.selection),))
        name = self.project.unused_name(f"Risk: {source.name}", Analysis)
        risk = Analysis(
            RISK, name, RISK.settings(), source.material, load=RiskLoad(locations=(place,))
        )
        self.workspace.edit(self.project.with_item(key := new_key(), risk), key)

    def undo(self, back: bool) -> None:
        self.commit_typing()
        self.workspace.undo(back)

    def duplicate(self) -> None:
        item, key = self.project.items[self.workspace.selection], new_key()
        name = self.project.unused_name(item.name, type(item))
        self.workspace.edit(self.project.with_item(key, item).renamed(key, name), key)

    def delete(self) -> None:
        key = self.workspace.selection
        question = f"Delete '{self.project.items[key].name}'?"
        if loads := self.project.loads_of(key):
            question += "\n\nIts loads go with it:\n" + "\n".join(
                f"  • {v.name}" for v in loads.values()
            )
        if users := self.project.users_of(key):
            question += "\n\nThese analyses need it:\n" + "\n".join(f"  • {u.name}" for u in users)
        if prompts.ask(self.window, question, Button.Yes) == Button.Yes:
            self.workspace.edit(self.project.without(key))
