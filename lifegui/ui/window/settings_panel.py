"""The right-hand panel: the selected item's settings."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFormLayout, QWidget

from lifegui.analyses.contract.kind import Kind
from lifegui.analyses.registry import KINDS
from lifegui.materials import database
from lifegui.materials.records import Material
from lifegui.project.document import Analysis, Project, new_key
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.recipe import Recipe
from lifegui.ui.forms.fields import LinkField, TextField
from lifegui.ui.forms.form import Form
from lifegui.ui.state import preferences
from lifegui.ui.state.jobs import Job, describe
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Choice, ErrorText, Text, button, column

_NEW_MATERIAL = "new"
_PENDING = "its cleaning is still running."


class ItemPanel(QWidget):
    """Built for one item, and refreshed after every change."""

    def __init__(self, workspace: Workspace, key: str, title: str) -> None:
        super().__init__()
        self.workspace, self.key = workspace, key
        self.is_live, self._shown_name = True, ""
        self._errors: dict[QWidget, str] = {}
        self.name = TextField()
        self.name.changed.connect(self._rename)
        self.rows = QFormLayout()
        self.rows.setVerticalSpacing(4)
        self.rows.addRow("Name", self.name)
        self.parts = column(Text(title, bold=True, scale=1.15), self.rows)
        self.setLayout(column(self.parts, None, margin=8))

    @property
    def project(self) -> Project:
        return self.workspace.project

    def retire(self) -> None:
        """A field that loses the focus as the panel goes would still report an edit."""
        self.is_live = False
        self.deleteLater()

    def _checked(self, form: QWidget, error: str) -> None:
        self._errors[form] = error
        if self.is_live:
            shown = (
                text
                for each, text in self._errors.items()
                if text and (each is self or not each.isHidden())
            )
            self.workspace.set_unapplied(self.key, next(shown, ""))

    def _rename(self) -> None:
        name = self.name.value()
        if self.is_live and name and name != self.project.items[self.key].name:
            others = self.project.without(self.key)
            name = others.unused_name(name, type(self.project.items[self.key]))
            self.workspace.edit(self.project.renamed(self.key, name))

    def add_form(self, form: Form) -> Form:
        form.checked.connect(partial(self._checked, form))
        self.parts.addWidget(form)
        return form

    def refresh(self) -> None:
        name = self.project.items[self.key].name
        if name != self._shown_name and self.name.value() != name:
            self.name.set(name)
        self._shown_name = name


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


class OscillogramPanel(ItemPanel):
    def __init__(self, workspace: Workspace, key: str) -> None:
        super().__init__(workspace, key, "Oscillogram")
        source = self.project.all(Oscillogram)[key].source
        if source:
            self.parts.addWidget(Text(f"From {source}", colour=theme.current().muted))
        self.error = ErrorText()
        self.form = self.add_form(Form(Recipe, preferences.unit_system()))
        self.form.edited.connect(self._remake)
        self.parts.addWidget(self.error)
        for kind in filter(lambda kind: kind.roles, KINDS.values()):
            self.parts.addWidget(button(f"Analyse: {kind.title}", partial(self._analyse, kind)))

    def _remake(self, recipe: Recipe) -> None:
        """Until the new samples are in the project, its results do not match this form."""
        workspace, key, record = self.workspace, self.key, self.project.all(Oscillogram)[self.key]

        def report(error: str) -> None:
            if self.is_live:
                self.error.put("" if error == _PENDING else error)
                self._checked(self, error)

        def done(made: Oscillogram) -> None:
            if current := workspace.project.get(Oscillogram, key):
                workspace.edit(
                    workspace.project.with_item(
                        key, made if made.name == current.name else replace(made, name=current.name)
                    )
                )
            report("")

        report(_PENDING)
        cancelled = partial(report, "the cleaning was cancelled. Edit a step to run it again.")
        workspace.jobs.start(
            Job(
                key,
                f"Cleaning {record.name}",
                lambda _: record.made_by(recipe).detached(),
                done,
                lambda e: report(describe(e)),
                cancelled=cancelled,
            )
        )

    def refresh(self) -> None:
        super().refresh()
        if not self._errors.get(self):
            self.form.load(self.project.all(Oscillogram)[self.key].recipe)

    def _analyse(self, kind: Kind) -> None:
        self.workspace.edit(*self.project.with_analysis(kind, self.key))


class AnalysisPanel(ItemPanel):
    def __init__(self, workspace: Workspace, key: str) -> None:
        kind = workspace.project.analysis(key).kind
        super().__init__(workspace, key, kind.title)
        self.oscillogram, self.material = Choice(), Choice()
        self.rows.addRow("Material", self.material)
        self.rows.addRow("Load" if kind.load else "Oscillogram", self.oscillogram)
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


def panel_for(workspace: Workspace, key: str) -> ItemPanel:
    item = workspace.project.items[key]
    if isinstance(item, Analysis):
        return AnalysisPanel(workspace, key)
    return (MaterialPanel if isinstance(item, Material) else OscillogramPanel)(workspace, key)
