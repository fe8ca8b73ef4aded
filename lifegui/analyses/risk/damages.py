"""Each location's median damages per period: typed, from service blocks, and from analyses."""

import numpy as np

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.risk.settings import Block, Location, RiskSettings
from lifegui.errors import InputError, located
from lifegui.formatting import number
from lifegui.materials.creep_data import creep_data
from lifegui.materials.cyclic import as_array
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.creep.programme import from_steps
from lifegui.mechanics.creep.robinson import Robinson
from lifegui.mechanics.progress import Monitor
from lifegui.mechanics.sn import tension_line
from lifegui.mechanics.tmf.curves import CyclicCurve, StrainLife


def _block_creep(inputs: Inputs[RiskSettings], block: Block, warnings: list[str]) -> float:
    if not (block.hours and block.stress):
        return 0.0
    inputs.require("durability", "larson_miller")
    data = creep_data(inputs.material, block.temperature)
    total = Robinson(from_steps([block.hours], [block.stress], after="stop"), data.rate)
    warnings += data.range_warnings(total, block.hours)
    return total.damage


def _block_fatigue(inputs: Inputs[RiskSettings], block: Block, warnings: list[str]) -> float:
    if not (block.cycles and block.amplitude):
        return 0.0
    inputs.require("sn", "strain_life")
    material = inputs.material
    if material.sn:
        line = tension_line([entry.line().made_reversed() for entry in material.sn])
        if (block.temperature or 0) > 100:
            warnings.append(
                "The service blocks use the S-N line as it is, whatever their temperature."
            )
        return block.cycles * float(line.damage(block.amplitude))
    inputs.require("cyclic")
    curve, constants = (
        CyclicCurve(as_array(material.cyclic)),
        StrainLife(as_array(material.strain_life)),
    )
    if block.temperature is None and max(len(curve.rows), len(constants.rows)) > 1:
        raise InputError("the material's constants depend on temperature. Give the block's.")
    t = np.array(constants.rows[0, 0] if block.temperature is None else block.temperature)
    if any(not rows[0, 0] - 25 <= t <= rows[-1, 0] + 25 for rows in (curve.rows, constants.rows)):
        warnings.append(
            f"{number(float(t))} °C is outside the material's rows: the nearest was used."
        )
    stress = np.array(block.amplitude)
    return block.cycles * float(
        constants.by_swt(curve.strain(stress, t), stress, curve.modulus(t), t)
    )


class Damages:
    """Runs each linked analysis at most once, and gathers the warnings."""

    def __init__(self, inputs: Inputs[RiskSettings], monitor: Monitor) -> None:
        self._inputs, self._monitor = inputs, Monitor(monitor.report)
        self._results: dict[str, Result] = dict(inputs.source_results)
        self.warnings: list[str] = []

    def _linked(self, link: str) -> Floats:
        source = self._inputs.sources.get(link)
        if source is None or source.kind.damages is None:
            raise InputError(
                "it is linked to an analysis that was deleted. Link another, or remove the link."
            )
        with located(f"the linked analysis '{source.name}'"):
            if link not in self._results:
                self._results[link] = source.run(self._monitor)
            damages = source.kind.damages(self._results[link])
        self.warnings += [f"{source.name}: {warning}" for warning in self._results[link].warnings]
        return np.array(damages)

    def per_period(self, location: Location) -> Floats:
        """Fatigue and creep."""
        total = np.array([location.fatigue_damage, location.creep_damage])
        for row, block in enumerate(location.blocks, start=1):
            with located(f"service block {row}"):
                total += [
                    part(self._inputs, block, self.warnings)
                    for part in (_block_fatigue, _block_creep)
                ]
        for source in location.sources:
            total += source.repetitions * self._linked(source.analysis)
        return total
