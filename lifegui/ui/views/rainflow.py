"""The rainflow view: the matrix, the spectrum, damage by range and plane, and the signal."""

from typing import Any

import numpy as np
from PySide6.QtWidgets import QSpinBox, QTabWidget

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.rainflow import drawing, summary
from lifegui.formatting import number
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.colouring import DensityMap, colour_key
from lifegui.ui.plots.history import HistoryPlot, Timeline
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state.workspace import State, Workspace
from lifegui.ui.views.base import AnalysisView
from lifegui.ui.views.sn_page import SnTab
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Text, column, panel, row


class RainflowView(AnalysisView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        stress = self.shown.unit("MPa")
        self.matrix = Plot(Axis("Range", stress), Axis("Mean", stress))
        self.spectrum = Plot(Axis("Cycles", log=True), Axis("Amplitude", stress, log=True))
        self.by_range = Plot(Axis("Range", stress), Axis("Damage per class"))
        self.by_plane = Plot(Axis("Plane's angle from x [°]"), Axis("Damage per repetition"))
        self.signal, self.tabs = HistoryPlot(Axis("Counted", stress)), QTabWidget()
        for plot, title in (
            (self.spectrum, "Spectrum"),
            (self.by_range, "Damage by range"),
            (self.by_plane, "By plane"),
        ):
            self.tabs.addTab(plot, title)
        self.bins, self.picked = QSpinBox(minimum=2, maximum=256, value=24), Text()
        controls = row(Text("Classes", wrap=False), self.bins, (self.picked, 1))
        self.pages, self.lines = QTabWidget(documentMode=True), SnTab(workspace.jobs)
        counted = column((row((self.matrix, 1), (self.tabs, 1)), 5), controls, (self.signal, 3))
        self.pages.addTab(panel(counted), "Cycles")
        self.pages.addTab(self.lines, "S-N lines and the part")
        self.set_body(column(self.pages))
        self._result: Result | None = None
        self.bins.valueChanged.connect(self._draw_classes)
        self.matrix.clicked.connect(self.pick)

    def wipe(self) -> None:
        self._result = None
        self.lines.wipe()
        self.signal.begin(Timeline.by_sample(1))
        for plot in (self.matrix, self.spectrum, self.by_range, self.by_plane):
            plot.wipe()

    def draw(self, inputs: Inputs[Any], state: State) -> None:
        self.wipe()
        result = self._result = state.result
        assert result is not None
        record, colours = inputs.stress_record(), theme.current()
        self._signals = drawing.signals(inputs, result)
        self.signal.begin(Timeline.of(record, record.samples - 1, self.shown))
        for index, (name, values) in enumerate(self._signals):
            self.signal.trace(values, name, colours.colour(index))
        self._marks = self.signal.points([], [], colour=colours.text, size=12)
        self.picked.put("Click a cycle in the matrix to find it in the record.")
        self._draw_classes()
        self._draw_spectrum(inputs, result)
        self.lines.draw(self.workspace.project.inputs(self.key), result)
        for key, name in (
            ("upright_planes", "normal to the surface"),
            ("inclined_planes", "inclined"),
        ):
            if key in result.curves:
                angle, damage = result.curves[key].T
                self.by_plane.line(np.append(angle, 180), np.append(damage, damage[0]), name)
        self.by_plane.frame(x=(0, 180))
        self.tabs.setTabEnabled(2, bool(self.by_plane.exported))

    def report_plots(self, brief: bool) -> list[tuple[Plot, str]]:
        plots = [
            (self.signal, "What was counted"),
            (self.by_range, "The damage by range"),
            (self.matrix, "The cycles by range and mean"),
        ]
        return plots[: 2 if brief else 3]

    def _draw_classes(self) -> None:
        result, colours = self._result, theme.current()
        if result is None:
            return
        counts, ranges, means = summary.matrix(result, self.bins.value())
        self.matrix.wipe()
        DensityMap(self.matrix, ranges[[0, -1]], means[[0, -1]]).set(np.log1p(counts))
        colour_key(self.matrix, "Cycles, log", "0", number(counts.max()))
        worst = summary.most_damaging(result)
        self.matrix.points(
            result.curves["range"][worst],
            result.curves["mean"][worst],
            "cycles that do 90 % of the damage"
            if len(worst) < summary.MOST_MARKED
            else "most damaging cycles",
            colours.text,
            size=4,
        )
        self.matrix.frame(ranges[[0, -1]], means[[0, -1]])
        self.by_range.wipe()
        damage = summary.matrix(result, self.bins.value(), "damage")[0].sum(axis=1)
        steps = np.repeat(ranges, 2), np.concatenate([[0], np.repeat(damage, 2), [0]])
        self.by_range.area(*steps, "", colours.colour(0))
        self.by_range.line(*steps, colour=colours.colour(0))
        self.by_range.frame()

    def _draw_spectrum(self, inputs: Inputs[Any], result: Result) -> None:
        cycles, amplitude = summary.spectrum(result)
        name, levels, lives = drawing.judging_line(inputs, result)
        self.spectrum.line(cycles, amplitude, "one repetition")
        if 0 < result.life < np.inf:
            self.spectrum.line(cycles * result.life, amplitude, "the whole life")
        self.spectrum.line(lives, levels, name, theme.current().text, background=True)
        self.spectrum.frame(
            (0.3, max(1e8, result.cycles * min(result.life, 1e12))), levels[[0, -1]]
        )

    def pick(self, at_range: float, at_mean: float) -> None:
        """Show the cycle that is nearest to a point of the matrix."""
        if self._result is None or not self._result.cycles:
            return
        curves, (width, height) = self._result.curves, np.ptp(self.matrix.box.viewRange(), axis=1)
        index = int(
            np.argmin(
                ((curves["range"] - at_range) / width) ** 2
                + ((curves["mean"] - at_mean) / height) ** 2
            )
        )
        ends = np.array([curves["start"][index], curves["end"][index]], int)
        _, values = self._signals[curves["projection"][index] if "projection" in curves else 0]
        self.signal.move_points(self._marks, self.signal.timeline.x_at(ends), values[ends])
        margin = max(np.ptp(ends) // 2, 20)
        self.signal.zoom(max(ends.min() - margin, 0), min(ends.max() + margin, len(values) - 1))
        size, mean = (
            self.shown.text(float(curves[key][index]), "MPa") for key in ("range", "mean")
        )
        share = curves["damage"][index] / (curves["damage"].sum() or 1)
        kind = "A cycle" if curves["count"][index] == 1 else "A half cycle"
        self.picked.put(
            f"{kind} of range {size} and mean {mean}, with {number(100 * share, 3)} % of the "
            "damage."
        )
