"""The creep view: the rules' answers, the load, Λ against time, and the two diagrams."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QCheckBox, QTabWidget

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.creep import summary
from lifegui.analyses.creep.calibration import two_step_shares
from lifegui.analyses.creep.problem import pose
from lifegui.analyses.creep.settings import RULE_NAMES
from lifegui.formatting import number
from lifegui.materials.creep_data import creep_data
from lifegui.mechanics.creep.diagrams import Basquin
from lifegui.mechanics.creep.nes import Rule
from lifegui.mechanics.creep.sequence import second_share
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.curves import plot_diagram
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state.workspace import State, Workspace
from lifegui.ui.views.base import AnalysisView
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import column, panel, row

_USUAL_RATIOS = (0.7, 0.85, 1.15, 1.4)


class CreepView(AnalysisView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        blank = Axis(""), Axis("")
        self.rules, self.residuals = ResultTable("Rules"), ResultTable("Tests")
        self.load, self.accumulation = Plot(*blank, "Load"), Plot(*blank)
        self.durability = Plot(*blank, "Durability diagram")
        self.sequence = Plot(Axis("r₁, the first step's share of its life"), Axis("r₂ at rupture"))
        self.misses = Plot(
            Axis("Test"), Axis("Predicted over measured life, less 1 [%]"), "Residuals"
        )
        self.to_power = QCheckBox("Λ to the power b, as in the paper")
        self.to_power.toggled.connect(self._draw_accumulation)
        self.tabs = QTabWidget()
        self.tabs.addTab(panel(column((self.accumulation, 1), self.to_power)), "Accumulation")
        self.tabs.addTab(self.durability, "Durability diagram")
        self.tabs.addTab(self.sequence, "Sequence effect, r₁–r₂")
        self.tabs.addTab(panel(row((self.residuals, 3), (self.misses, 2))), "Tests")
        self.set_body(column((row((self.rules, 1), (self.load, 1)), 3), (self.tabs, 7)))
        self._result: Result | None = None
        self._rule: Rule | None = None

    def wipe(self) -> None:
        self._result = None
        for plot in (self.load, self.accumulation, self.durability, self.sequence, self.misses):
            plot.wipe()
        for table in (self.rules, self.residuals):
            table.put([[]])

    def draw(self, inputs: Inputs[Any], state: State) -> None:
        self.wipe()
        result = self._result = state.result
        assert result is not None
        self._time = replace(self.shown, time=result.time_unit).unit("h")
        temperatures = result.curves.get("temperature_range")
        data = creep_data(inputs.material, temperatures)
        self._rule = None
        if data.tension:
            self._rule = Rule(data.tension, result.betas, result.weights, data.compression)
        self.rules.put(
            summary.rule_table(result, self.shown), list(result.rules).index(result.rule)
        )
        self.load.caption = "Load, repeated" if result.after == "repeat" else "Load"
        self.load.set_axes(Axis("Time", self._time), Axis("Stress", self.shown.unit("MPa")))
        stress = result.curves["load_stress"]
        self.load.line(result.curves["load_time"], stress, width=2 if len(stress) < 300 else 1)
        self.load.frame(y=(min(stress.min(), 0) * 1.05, max(stress.max(), 0) * 1.05))
        self._draw_accumulation()
        if self._rule:
            self._draw_durability(
                result, {"tension": data.tension, "compression": data.compression}
            )
            self._draw_sequence(inputs, result, self._rule)
        elif data.curve and temperatures is not None:
            self._draw_durability(
                result, {self.shown.text(t, "°C"): data.curve.at(t) for t in temperatures}
            )
        self._draw_tests(result)
        self.tabs.setTabEnabled(2, bool(self.sequence.exported))
        self.tabs.setTabEnabled(3, bool(result.tests))

    def _draw_accumulation(self) -> None:
        result, plot, colour = self._result, self.accumulation, theme.current().colour
        if result is None:
            return
        diagram = self._rule and self._rule.tension
        self.to_power.setEnabled(isinstance(diagram, Basquin))
        power = diagram.b if isinstance(diagram, Basquin) and self.to_power.isChecked() else 1
        plot.wipe()
        label = (
            "Robinson's sum"
            if not diagram
            else f"{'Λ' if power == 1 else 'Λᵇ'}, and Robinson's sum"
        )
        plot.set_axes(Axis("Time", self._time), Axis(label))
        curves, time = result.curves, result.curves["time"]
        if diagram:
            thick = len(time) < 2000
            plot.line(
                time,
                np.minimum(curves["nes"], 10) ** power,
                "Λ",
                colour(5),
                width=1.5 if thick else 1,
            )
            plot.line(
                time, np.minimum(curves["nesf"], 10) ** power, "its running maximum", colour(0)
            )
        plot.line(time, np.minimum(curves["robinson"], 1e3), "Robinson", colour(1), style="dash")
        plot.rule(y=1, style="dot")
        for rule, index in (("nes", 0), ("robinson", 1)):
            if rule in result.rules and math.isfinite(at := result.rules[rule]["rupture_time"]):
                plot.points([at], [1], f"rupture by {RULE_NAMES[rule]}", colour(index), size=11)
        if result.measured:
            plot.points([result.measured], [1], "measured", colour(6), "d", size=13)
        plot.frame((0, time[-1] or 1), (0, 1.2))

    def _draw_durability(self, result: Result, diagrams: dict[str, Any]) -> None:
        plot, centre = self.durability, float(result.curves["time"][-1]) or 1.0
        plot.set_axes(
            Axis("Time to rupture", self._time, log=True),
            Axis("Stress", self.shown.unit("MPa"), log=True),
        )
        time = centre * np.geomspace(1e-4, 100, 400)
        for index, (name, diagram) in enumerate(diagrams.items()):
            if diagram:
                plot_diagram(plot, diagram, time, name, theme.current().colour(index))
        levels = np.unique(np.abs(result.curves["load_stress"]))
        levels = levels if len(levels) <= 12 else levels[[0, -1]]
        if self._rule:
            lives = [self._rule.tension.life(level) for level in levels]
            plot.points(lives, levels, "the programme's stresses", theme.current().colour(6))
        plot.frame(x=time[[0, -1]])

    def _draw_sequence(self, inputs: Inputs[Any], result: Result, rule: Rule) -> None:
        plot, colours = self.sequence, theme.current()
        tests = [test for test in result.tests if "s" in test]
        if result.measured and not inputs.oscillogram:
            tests += filter(None, [two_step_shares(pose(inputs), rule, result.measured)])
        loads = np.abs(result.curves["load_stress"])
        second, r_1 = float(loads[-1] or loads.max()), np.linspace(0, 1, 81)
        ratios = sorted({round(test["s"], 2) for test in tests})
        ratios = ratios if len(ratios) > 2 else sorted({*ratios, *_USUAL_RATIOS})
        for index, s in enumerate(ratios[:7]):
            lives = [rule.tension.life(stress) for stress in (s * second, second)]
            if not 0 < min(lives) <= max(lives) < math.inf:
                continue
            colour, own = colours.colour(index), [t for t in tests if round(t["s"], 2) == s]
            plot.line(r_1, second_share(rule, s * second, second, r_1), f"s = {number(s)}", colour)
            plot.line(
                r_1,
                1 - r_1 * lives[0] / lives[1],
                "",
                colour,
                width=1,
                style="dash",
                background=True,
            )
            plot.points([t["r_1"] for t in own], [t["r_2"] for t in own], colour=colour, size=11)
        if plot.exported:
            plot.line([0, 1], [1, 0], "Robinson", colours.text, width=1.5, style="dot")
            plot.key("last stress", colours.muted, "╍╍")
            plot.key("tests" if tests else "", colours.muted, "●")
        plot.frame((0, 1), (0, 1.05))

    def _draw_tests(self, result: Result) -> None:
        self.residuals.put(summary.residual_table(result, self.shown))
        numbers = np.arange(len(result.tests)) + 1
        for rule, symbol in (("nes", "o"), ("robinson", "s")):
            misses = [100 * (test[rule] / test["measured"] - 1) for test in result.tests]
            self.misses.points(numbers, misses, RULE_NAMES[rule], symbol=symbol)
        self.misses.rule(y=0)
        self.misses.frame(x=(0.5, len(numbers) + 0.5))
