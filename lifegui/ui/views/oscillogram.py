"""An oscillogram's channels against time."""

from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.recipe import all_finite
from lifegui.signals.roles import ROLES
from lifegui.signals.units import UnitSystem
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.history import HistoryPlot, HistoryStack, Timeline
from lifegui.ui.state import preferences
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.views.base import View
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Text, column

_QUANTITIES = {
    "stress": "MPa",
    "strain": "mm/mm",
    "temperature": "°C",
    "force": "N",
    "moment": "N·m",
}
_COLOURS = {
    "sigma_x": 0,
    "sigma_y": 2,
    "tau_xy": 1,
    "stress": 0,
    "strain": 2,
    "temperature": 1,
    "torque": 1,
    "gauge_b": 1,
    "gauge_c": 3,
}


def trace_channels(plot: HistoryPlot, record: Oscillogram, quantity: str) -> None:
    for key, role in ROLES.items():
        if role.quantity == quantity and key in record.channels:
            plot.trace(
                record.channels[key], role.symbol, theme.current().colour(_COLOURS.get(key, 0))
            )


class OscillogramPlots(HistoryStack):
    def __init__(self) -> None:
        self._shown = preferences.unit_system()
        axes = (Axis(name.title(), self._shown.unit(unit)) for name, unit in _QUANTITIES.items())
        super().__init__(*map(HistoryPlot, axes))
        self.draw(None)

    def draw(self, record: Oscillogram | None) -> None:
        present = {ROLES[role].quantity for role in record.channels} if record else {"stress"}
        for quantity, plot in zip(_QUANTITIES, self.plots, strict=True):
            plot.setHidden(quantity not in present)
        if record is None:
            self.begin(Timeline.by_sample(1))
            return
        self.begin(Timeline.of(record, record.samples - 1, self._shown))
        for quantity, plot in zip(_QUANTITIES, self.plots, strict=True):
            trace_channels(plot, record, quantity)


def record_facts(record: Oscillogram, shown: UnitSystem) -> list[tuple[str, str]]:
    facts = [("Samples", f"{record.samples:,}".replace(",", " "))]
    if duration := record.period(repeat=False):
        facts.append(("Duration", UnitSystem(time=record.time_unit).text(duration, "h")))
    for key, role in ROLES.items():
        if key != "time" and key in record.channels:
            values = record.channels[key]
            facts.append((role.symbol, shown.span(values.min(), values.max(), role.unit)))
    return facts


class OscillogramView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.before, self.plots = OscillogramPlots(), OscillogramPlots()
        self._record: Oscillogram | None = None
        self._captions = Text("As measured", bold=True), Text("As used", bold=True)
        self.set_body(
            column(self._captions[0], (self.before, 1), self._captions[1], (self.plots, 1))
        )

    def refresh(self, key: str) -> None:
        record = self.workspace.project.get(Oscillogram, key)
        if record and record is not self._record:
            self._record = record
            self.banner.put(record.name, record_facts(record, self.shown), record.warnings)
            self.plots.draw(record)
            for widget in (self.before, *self._captions):
                widget.setHidden(not record.original)
            measured = {
                role: v for role, v in record.original.items() if role != "time" or all_finite(v)
            }
            self.before.draw(Oscillogram("", measured, record.time_unit) if measured else None)
