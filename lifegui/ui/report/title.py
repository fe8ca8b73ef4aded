"""The title block, which is asked for before each report and kept in the project."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from lifegui.lfile.title import TitleBlock
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.forms.form import Form
from lifegui.ui.state import preferences
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.widgets.basic import column


class TitleDialog(Dialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, "The report's title block", "Write…", (520, 360))
        self._workspace, self.form = workspace, Form(TitleBlock, preferences.unit_system())
        self.form.load(workspace.project.title)
        self.setLayout(column((self.form, 1), self.buttons, margin=12))

    def accept(self) -> None:
        if isinstance(title := self.form.commit(), TitleBlock):
            self._workspace.edit(replace(self._workspace.project, title=title))
            super().accept()
