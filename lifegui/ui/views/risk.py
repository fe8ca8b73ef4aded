"""The risk view: the interaction diagram, risk against time, and two more plots."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QTabWidget

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.risk.summary import location_table
from lifegui.formatting import number
from lifegui.mechanics.risk.system import Scatter
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state.workspace import State, Workspace
from lifegui.ui.views.base import AnalysisView
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Text, column, row

_TICKS = 200
_CLOUD_POINTS = 500
_LEVELS = (0.25, 0.5, 0.75)
_MOST_NAMED = 6


class RiskView(AnalysisView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        risk = Axis("Risk of failure", log=True)
        self.diagram = Plot(Axis("Fatigue damage"), Axis("Creep damage"))
        self.over_time = Plot(Axis(""), risk)
        self.distribution = Plot(
            Axis("Total damage p", log=True), Axis("Probability of a damage below p")
        )
        self.by_correlation = Plot(Axis("Correlation r"), risk)
        self.tabs, self.locations = QTabWidget(), ResultTable("Locations")
        for plot, title in (
            (self.over_time, "Risk over time"),
            (self.distribution, "Distribution"),
            (self.by_correlation, "Correlation"),
        ):
            self.tabs.addTab(plot, title)
        self.time, self.correlation = (QSlider(Qt.Orientation.Horizontal) for _ in range(2))
        self.time.setRange(0, _TICKS)
        self.correlation.setRange(-_TICKS // 2, _TICKS // 2)
        sliders = row(
            Text("Time", wrap=False),
            (self.time, 2),
            Text("Correlation", wrap=False),
            (self.correlation, 1),
        )
        self.set_body(column((row((self.diagram, 1), (self.tabs, 1)), 1), sliders, self.locations))
        self._result: Result | None = None
        self._horizon = 1.0
        self._tab_plots = {
            self.over_time: self._draw_over_time,
            self.distribution: self._draw_distribution,
            self.by_correlation: self._draw_by_correlation,
        }
        for slider in (self.time, self.correlation):
            slider.sliderReleased.connect(self.redraw)  # a drag draws only the plots that show
        self.time.valueChanged.connect(self._time_moved)
        self.correlation.valueChanged.connect(lambda tick: self._set(correlation=2 * tick / _TICKS))
        self.locations.cellClicked.connect(self._draw_diagram)

    def _set(self, **changes: Any) -> None:
        settings = self.workspace.project.analysis(self.key).settings
        self.change(settings=settings.model_copy(update=changes))

    def _time_moved(self, tick: int) -> None:
        if self._result:
            self._set(
                periods=(*self._result.periods[:-1], float(f"{self._horizon * tick / _TICKS:.3g}"))
            )

    def wipe(self) -> None:
        self._result = None
        self.locations.put([[]])
        for plot in (self.diagram, self.over_time, self.distribution, self.by_correlation):
            plot.wipe()

    def draw(self, inputs: Inputs[Any], state: State) -> None:
        self.wipe()
        result = self._result = state.result
        assert result is not None
        worst = int(np.argmax([place["share"] for place in result.locations]))
        self.locations.put(location_table(result), worst)
        self.locations.fit_height(4)
        self._draw_diagram(worst)
        for plot, draw in self._tab_plots.items():
            if plot.isVisible() or not (
                self.time.isSliderDown() or self.correlation.isSliderDown()
            ):
                draw(result)
        if not self.time.isSliderDown():
            self._horizon = float(result.curves["periods"][-1])
        for slider, share in (
            (self.time, result.periods[-1] / self._horizon),
            (self.correlation, result.correlation / 2),
        ):
            if not slider.isSliderDown():
                slider.blockSignals(True)
                slider.setValue(round(share * _TICKS))
                slider.blockSignals(False)

    def _draw_diagram(self, index: int) -> None:
        result, plot, colours = self._result, self.diagram, theme.current()
        if result is None:
            return
        place, envelope = result.locations[index], np.array(result.envelope)
        plot.caption = place["name"]
        plot.wipe()
        across, up = envelope.T
        plot.line(across, up, "envelope", colours.text)
        for level in _LEVELS:
            plot.line(
                level * across,
                level * up,
                "",
                colours.muted,
                width=1,
                style="dash",
                background=True,
            )
            plot.note(0.0, level * envelope[0, 1], number(level), anchor=(0, 0.5))
        plot.key("constant damage", colours.muted, "╍╍")
        periods = np.array([0, result.periods[-1], result.curves["periods"][-1]])
        fatigue, creep = (
            place[f"used_{kind}"] + periods * place[f"{kind}_damage"]
            for kind in ("fatigue", "creep")
        )
        cloud = Scatter(result.delta_f, result.delta_c, result.correlation).sample(
            fatigue[1], creep[1], _CLOUD_POINTS
        )
        plot.points(*cloud, "scatter", colours.colour(5), size=3).setZValue(1)
        plot.line(fatigue, creep, "median path", colours.colour(1)).setZValue(2)
        plot.points(fatigue[1:2], creep[1:2], colour=colours.colour(1), size=11)
        plot.frame((0, 1.02 * envelope[-1, 0]), (0, 1.02 * envelope[0, 1]))

    def _draw_over_time(self, result: Result) -> None:
        plot, curves, colours = self.over_time, result.curves, theme.current()
        plot.set_axes(Axis(f"Time [{result.period_name}]"), plot.y_axis)
        if len(result.locations) > 1:
            for index, place in enumerate(result.locations):
                is_named = index < _MOST_NAMED
                colour = colours.colour(index) if is_named else colours.faint
                plot.line(
                    curves["periods"],
                    curves["location_risks"][:, index],
                    place["name"] if is_named else "",
                    colour,
                    width=1.5,
                )
        plot.line(
            curves["periods"],
            curves["risk"],
            "system" if len(result.locations) > 1 else "risk",
            colours.text,
        )
        plot.rule(y=result.accepted_risk, name="accepted", colour=colours.error)
        plot.points([result.periods[-1]], [result.risk[-1]], colour=colours.text, size=11)
        lowest = min(result.accepted_risk * 1e-4, max(result.risk[-1] / 10, 1e-15))
        plot.frame((0, curves["periods"][-1]), (lowest, 1))

    def _draw_distribution(self, result: Result) -> None:
        curves, colours = result.curves, theme.current()
        levels, below = curves["damage_levels"], curves["damage_below"]
        self.distribution.line(levels, below, "of the worst location")
        self.distribution.rule(x=1, name="failure", colour=colours.error)
        self.distribution.frame((min(levels[np.argmax(below > 1e-3)] / 1.5, 0.3), 1.1), (0, 1))

    def _draw_by_correlation(self, result: Result) -> None:
        curves, colours = result.curves, theme.current()
        self.by_correlation.line(
            curves["correlations"], curves["risk_by_correlation"], "at the chosen time"
        )
        self.by_correlation.points(
            [result.correlation], [result.risk[-1]], colour=colours.text, size=11
        )
        self.by_correlation.frame(x=(-1, 1))
