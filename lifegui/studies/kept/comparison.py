"""A comparison: analyses side by side."""

from collections.abc import Mapping
from typing import Self

from lifegui.analyses.contract.kind import Inputs, Load, Outcome, relinked
from lifegui.errors import located
from lifegui.mechanics.progress import Monitor
from lifegui.schema import Model, param
from lifegui.signals.units import UnitSystem
from lifegui.studies.comparing import life_of, load_in_words, side_by_side
from lifegui.studies.kept.base import OfOne, outcome, studied, study


class NoSettings(Model):
    """All that a comparison needs is in its links."""


class Compared(Load):
    analyses: tuple[OfOne, ...] = param((), "Analyses", item="analysis", max_length=50)

    def links(self) -> list[str]:
        return [entry.analysis for entry in self.analyses]

    def relinked(self, links: Mapping[str, str]) -> Self:
        return self.model_copy(update={"analyses": relinked(self.analyses, links)})


def _compute(inputs: Inputs[NoSettings], monitor: Monitor) -> Outcome:
    sources, results = studied(inputs), []
    for link, source in zip(inputs.load.links() if inputs.load else (), sources, strict=True):
        with located(f"'{source.name}'"):
            results.append(inputs.result_of(link, monitor))
    columns = [
        (each.name, each.kind, result) for each, result in zip(sources, results, strict=True)
    ]
    has_lives = all("life" in each.values or "rupture_time" in each.values for each in results)
    values = {
        "answer": f"{len(results)} analyses compared",
        "facts": [["The load", load_in_words(each)] for each in results if each.analysis == "idd"][
            :1
        ],
        "table": side_by_side(columns, UnitSystem()),
        "names": [source.name for source in sources],
        "lives": [life_of(each)[1] for each in results] if has_lives else [],
        "life_label": life_of(results[0])[0],
    }
    return outcome(values, [])


COMPARISON = study("comparison", "Comparison", (NoSettings, Compared), _compute)
