"""A fatigue view's page of S-N lines, with each of the part's factors."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.contract.wording import part_table
from lifegui.studies.sn_picture import sn_picture
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.plots.sn_lines import SnPlot
from lifegui.ui.state import preferences
from lifegui.ui.state.jobs import Job, Jobs
from lifegui.ui.widgets.basic import column
from lifegui.ui.widgets.later import Later

_JOB = "S-N lines"


class SnPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plot, self.factors = SnPlot(preferences.unit_system()), ResultTable("The part")
        self.setLayout(column((self.plot, 1), self.factors))


class SnTab(Later[SnPage]):
    """The cycles are counted only when it is looked at."""

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(SnPage)
        self._jobs = jobs

    def wipe(self) -> None:
        self._jobs.drop(_JOB)
        self.fill(lambda page: page.plot.wipe())

    def draw(self, inputs: Inputs[Any], result: Result) -> None:
        """`inputs` are the analysis's own, not yet turned to a bar's worst point."""

        def fill(page: SnPage) -> None:
            page.plot.wipe()
            page.factors.put(rows := part_table(result))
            page.factors.fit_height(2)
            page.factors.setVisible(len(rows) > 1)
            self._jobs.start(
                Job(_JOB, "Counting cycles", partial(sn_picture, inputs, result), page.plot.draw)
            )

        self.fill(fill)
