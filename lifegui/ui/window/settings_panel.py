"""The right-hand panel: the selected item's settings."""

from typing import Any

from lifegui.materials import database
from lifegui.materials.records import Material
from lifegui.project.document import Analysis, Project, new_key
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.record import Record
from lifegui.ui.commands import Commands
from lifegui.ui.forms.fields import LinkField
from lifegui.ui.forms.form import Form
from lifegui.ui.state import preferences
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.widgets.basic import Choice
from lifegui.ui.window.item_panel import ItemPanel
from lifegui.ui.window.measured_panels import LoadPanel, RecordPanel

_NEW_MATERIAL = "new"


class MaterialPanel(ItemPanel):
    def __init__(self, workspace: Workspace, key: str) -> None:
        super().__init__(workspace, key, "Material")
        self.form = self.add_form(Form(Material, preferences.unit_system(), hidden=["name"]))
        self.form.edited.connect(self._apply)

    def _apply(self, material: Material) -> None:
        if self.is_live:
            self.workspace.edit(self.project.with_item(self.key, material))

    def refresh(self) -> None:
        super().refresh()
        self.form.load(self.project.all(Material)[self.key])


class AnalysisPanel(ItemPanel):
    def __init__(self, workspace: Workspace, key: str) -> None:
        kind = workspace.project.analysis(key).kind
        super().__init__(workspace, key, kind.title)
        self.oscillogram, self.material = Choice(), Choice()
        self.rows.addRow("Material", self.material)
        self.rows.addRow("Load", self.oscillogram)
        self.rows.setRowVisible(self.oscillogram, bool(kind.roles))
        self._database = database.entries()[0]
        shown = preferences.unit_system()
        self.load_form = Form(kind.load, shown) if kind.load else None
        self.form = Form(kind.settings, shown)
        # A load that replaces a record comes first; a long list of locations comes last.
        for form in filter(None, [self.load_form, self.form][:: 1 if kind.roles else -1]):
            self.add_form(form)
        if self.load_form:
            self.load_form.edited.connect(lambda load: self._change(load=load))
            self.load_form.changed.connect(self._offer_links)
        self.oscillogram.activated.connect(
            lambda: self._change(oscillogram=self.oscillogram.currentData())
        )
        self.material.activated.connect(self._pick_material)
        self.form.edited.connect(lambda settings: self._change(settings=settings))

    def _offer_links(self) -> None:
        names = {key: analysis.name for key, analysis in self.project.linkable().items()}
        for field in self.findChildren(LinkField):
            field.offer(names)

    def _change(self, project: Project | None = None, **changes: Any) -> None:
        project = project or self.project
        if self.is_live:
            self.workspace.edit(project.with_changes(self.key, **changes))

    def _pick_material(self) -> None:
        choice = self.material.currentData()
        if choice == _NEW_MATERIAL:
            material = Material(name=self.project.unused_name("New material", Material))
            self._change(self.project.with_item(key := new_key(), material), material=key)
            self.workspace.select(key)
        elif isinstance(choice, Material):
            project, key = self.project.with_material(choice)
            self._change(project, material=key)
        else:
            self._change(material=choice)

    def refresh(self) -> None:
        super().refresh()
        analysis, own = self.project.analysis(self.key), self.project.all(Material)
        records = [(item.name, key) for key, item in self.project.all(Oscillogram).items()]
        materials: list[tuple[str, Any]] = [(item.name, key) for key, item in own.items()]
        materials += [
            (f"{entry.material.name} (database)", entry.material)
            for entry in self._database
            if entry.material not in own.values() and analysis.kind.is_served_by(entry.material)
        ]
        materials.append(("New material…", _NEW_MATERIAL))
        if analysis.oscillogram and analysis.oscillogram not in self.project.items:
            records.append(("(deleted)", analysis.oscillogram))
        self.oscillogram.offer([(analysis.kind.load_label, None), *records], analysis.oscillogram)
        if self.load_form:
            self.load_form.load(analysis.load or self.load_form.model())
            self.load_form.setHidden(bool(analysis.oscillogram))
        self.material.offer([("choose…", None), *materials], analysis.material)
        self.form.load(analysis.settings)
        self._offer_links()


def panel_for(workspace: Workspace, key: str, commands: Commands) -> ItemPanel:
    item = workspace.project.items[key]
    if isinstance(item, Analysis):
        return AnalysisPanel(workspace, key)
    if isinstance(item, Record):
        return RecordPanel(workspace, key, commands)
    return (MaterialPanel if isinstance(item, Material) else LoadPanel)(workspace, key)
