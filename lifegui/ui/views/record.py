"""A record: all its channels, as they were read."""

from lifegui.signals.overview import Overview
from lifegui.signals.record import Record
from lifegui.ui.records.browser import RecordBrowser
from lifegui.ui.state.jobs import Job
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.views.base import View
from lifegui.ui.widgets.basic import column

_JOB = "overview"


class RecordView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.browser = RecordBrowser(workspace.jobs)
        self._record: Record | None = None
        self.set_body(column(self.browser))

    def wipe(self) -> None:
        self.workspace.jobs.drop(_JOB)
        self.browser.show_record(None)

    def refresh(self, key: str) -> None:
        record = self.workspace.project.all(Record)[key]
        table, before, self._record = record.table, self._record, record
        facts = [
            ("Channels", str(len(table.channels))),
            ("Rows", f"{table.rows:,}".replace(",", " ")),
        ]
        facts += [("Time step", f"{table.step:.6g} s")] if table.step else []
        self.banner.put(record.name, facts, [*self.source_warnings(), *table.warnings])
        if before is None or table is not before.table:
            self.wipe()
            self.workspace.jobs.start(
                Job(
                    _JOB,
                    f"Plotting {record.name}",
                    lambda m: Overview.of(record, m),
                    self.browser.show_record,
                )
            )
