"""A project's material: its curves, its sources, and how it differs from the database's."""

from lifegui.materials import database
from lifegui.materials.comparison import differences
from lifegui.materials.records import Material
from lifegui.ui.dialogs import prompts
from lifegui.ui.dialogs.prompts import Button
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.materials.curves import MaterialCurves
from lifegui.ui.materials.fitting import FitDialog
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.views.base import View
from lifegui.ui.widgets.basic import button, column, row


class MaterialView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.curves, self.differences = MaterialCurves(), ResultTable("Differences")
        self.fit = button("Fit from tests…", self._fit)
        self.update_button = button(
            "Update from the database", self._update, "Results that use it are computed again"
        )
        self.store = button("Save to my database", self._store)
        self._key, self._material = "", Material()
        self._entry: database.Entry | None = None
        self.set_body(
            column(
                (self.curves, 1),
                self.differences,
                row(self.fit, self.store, self.update_button, None),
            )
        )

    def refresh(self, key: str) -> None:
        self._key, material = key, self.workspace.project.all(Material)[key]
        if material is not self._material:
            self._material = material
            self.curves.draw([material])
        self._entry = next(iter(database.named(material.name)), None)
        changes = differences(material, self._entry.material) if self._entry else []
        hint = "Type or paste its constants on the right, or fit them from tests."
        warnings = [
            "This project's copy differs from the database's, and results use the project's."
        ]
        self.banner.put(
            material.name, material.as_used().source_notes() or hint, warnings if changes else []
        )
        self.differences.put([["Value, in MPa, hours and °C", "Project", "Database"], *changes])
        self.differences.fit_height(4)
        for widget in (self.differences, self.update_button):
            widget.setHidden(not changes)
        self.store.setEnabled(bool(changes or not self._entry))

    def _put(self, material: Material) -> None:
        self.workspace.edit(self.workspace.project.with_item(self._key, material))

    def _fit(self) -> None:
        dialog = FitDialog(self, self._material)
        dialog.fitted.connect(self._put)
        dialog.open()

    def _update(self) -> None:
        if self._entry:
            self._put(self._entry.material)

    def _store(self) -> None:
        question = f"Replace '{self._material.name}' in your database?"
        if (
            self._entry
            and self._entry.path
            and prompts.ask(self, question, Button.Yes) != Button.Yes
        ):
            return
        with prompts.reporting(self):
            database.store(self._material, self._entry)
        self.refresh(self._key)
