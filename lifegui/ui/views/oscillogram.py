"""An oscillogram, as measured and as used."""

from lifegui.notices import sentences
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.recipe import all_finite
from lifegui.signals.roles import ROLES
from lifegui.signals.units import UnitSystem
from lifegui.ui.plots.oscillogram import OscillogramPlots
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.views.base import View
from lifegui.ui.widgets.basic import Text, column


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
            self.banner.put(
                record.name, record_facts(record, self.shown), sentences(record.notices, self.shown)
            )
            self.plots.draw(record)
            for widget in (self.before, *self._captions):
                widget.setHidden(not record.original)
            measured = {
                role: v for role, v in record.original.items() if role != "time" or all_finite(v)
            }
            self.before.draw(Oscillogram("", measured, record.time_unit) if measured else None)
