"""Comparing, sweeping and validating."""

from lifegui.analyses.rainflow import RAINFLOW
from lifegui.analyses.rainflow.settings import RainflowSettings
from lifegui.project.document import Analysis, new_key
from lifegui.ui.commands.base import CommandGroup


class StudyCommands(CommandGroup):
    def _show(self, keys: list[str]) -> None:
        from lifegui.ui.studies.compare import CompareDialog

        CompareDialog(self.window, self.workspace, keys).open()

    def compare(self) -> None:
        kind = self.project.analysis(self.workspace.selection).kind
        self._show(
            [key for key, analysis in self.project.all(Analysis).items() if analysis.kind is kind]
        )

    def cross_check(self) -> None:
        """Add the rainflow and Findley lives for an IDD analysis's inputs, and compare."""
        project, keys = self.project, [self.workspace.selection]
        idd = project.analysis(keys[0])
        for name, equivalent in (("rainflow", "signed_mises"), ("Findley", "findley")):
            wanted = (
                RainflowSettings.model_validate({"equivalent": equivalent}),
                idd.material,
                idd.oscillogram,
            )
            same = (
                key
                for key, a in project.all(Analysis).items()
                if (a.settings, a.material, a.oscillogram) == wanted
            )
            keys.append(next(same, new_key()))
            if keys[-1] not in project.items:
                project = project.with_item(
                    keys[-1],
                    Analysis(
                        RAINFLOW, project.unused_name(f"{idd.name}: {name}", Analysis), *wanted
                    ),
                )
        self.workspace.edit(project)
        self._show(keys)

    def sweep(self) -> None:
        from lifegui.ui.studies.sweep import SweepDialog

        SweepDialog(self.window, self.project.inputs(self.workspace.selection)).open()

    def validate(self) -> None:
        from lifegui.ui.studies.validation import ValidationDialog

        ValidationDialog(self.window).open()
