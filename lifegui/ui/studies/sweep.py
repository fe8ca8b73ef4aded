"""Life against one setting, or against the scale of the load."""

from typing import Any

import numpy as np
from PySide6.QtWidgets import QWidget

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.notices import sentences
from lifegui.schema import Model, param, presentation
from lifegui.studies.comparing import life_of
from lifegui.studies.sweep import sweep, sweepable
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.forms.form import Form
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state import preferences
from lifegui.ui.state.jobs import Job, Jobs, describe
from lifegui.ui.widgets.basic import Choice, ErrorText, Text, button, column, panel, row
from lifegui.ui.widgets.status import JobStatus


class Span(Model):
    start: float = param(0.7, "From")
    stop: float = param(1.3, "To")
    count: int = param(13, "Steps", ge=2, le=200)
    geometric: bool = param(False, "Even in log", "For a setting that spans decades.")


class SweepDialog(Dialog):
    def __init__(self, parent: QWidget, inputs: Inputs[Any]) -> None:
        super().__init__(parent, f"Sweep {inputs.name}", None, (1050, 600))
        self._inputs, self._shown, self.jobs = inputs, preferences.unit_system(), Jobs(self)
        self.finished.connect(self.jobs.shut_down)
        self.varied, self.span, self.error = Choice(), Form(Span, self._shown), ErrorText()
        self.varied.offer([(label, key) for key, label in sweepable(inputs).items()], None)
        self.plot, self.table, self.start = (
            Plot(Axis(""), Axis("")),
            ResultTable("Sweep"),
            button("Run the sweep", self._run),
        )
        side = panel(
            column(Text("Vary"), self.varied, self.span, self.start, self.error, (self.table, 1))
        )
        side.setFixedWidth(330)
        self.setLayout(
            column(
                (row(side, (self.plot, 1)), 1),
                row((JobStatus(self.jobs), 1), self.buttons),
                margin=12,
            )
        )
        self._run()

    def _run(self) -> None:
        span, key, label = self.span.commit(), self.varied.currentData(), self.varied.currentText()
        if not isinstance(span, Span) or key is None:
            return
        self.plot.wipe()
        self.table.put([[]])
        is_log = span.geometric and min(span.start, span.stop) > 0
        info = self._inputs.kind.settings.model_fields.get(key)
        axis = Axis(label, self._shown.unit(presentation(info).unit if info else ""), is_log)
        values = axis.unit.to_base(
            (np.geomspace if is_log else np.linspace)(span.start, span.stop, span.count)
        ).tolist()
        self.error.put("")
        self.jobs.start(
            Job(
                "sweep",
                "Sweeping",
                lambda monitor: sweep(self._inputs, key, values, monitor),
                lambda results: self._show(axis, values, results),
                lambda error: self.error.put(describe(error)),
            )
        )

    def _show(self, axis: Axis, values: list[float], results: list[Result]) -> None:
        label, lives = life_of(results[0])[0], np.array([life_of(result)[1] for result in results])
        warned = np.array([bool(result.warnings) for result in results])
        self.plot.set_axes(axis, Axis(label, log=True))
        self.plot.line(values, lives, self._inputs.name)
        self.plot.points(
            np.array(values)[warned], lives[warned], "has warnings" if warned.any() else ""
        )
        self.plot.frame()
        rows = [
            [
                number(axis.unit.from_base(v)),
                number(life),
                " ".join(sentences(r.raised, preferences.unit_system())),
            ]
            for v, life, r in zip(values, lives, results, strict=True)
        ]
        self.table.put([[axis.title, label, "Warnings"], *rows])
