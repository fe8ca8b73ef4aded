"""The validation, run from the Help menu."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from lifegui import lfile
from lifegui.studies import validation
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.state.jobs import Job, Jobs
from lifegui.ui.widgets.basic import Text, column, row
from lifegui.ui.widgets.status import JobStatus


class ValidationDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Validate this installation", None, (1000, 660))
        self.verdict, self.table, self.jobs = (
            Text("Running…", scale=1.5, bold=True),
            ResultTable("Validation"),
            Jobs(self),
        )
        self.finished.connect(self.jobs.shut_down)
        self.setLayout(
            column(
                self.verdict,
                (self.table, 1),
                row((JobStatus(self.jobs), 1), self.buttons),
                margin=12,
            )
        )
        self.jobs.start(
            Job(
                "validate",
                "Validating",
                partial(validation.validate, lfile.run),
                self._show,
                cancelled=self.reject,
            )
        )

    def _show(self, rows: list[dict[str, Any]]) -> None:
        self.verdict.put(validation.verdict(rows))
        self.table.put(validation.as_table(rows))
