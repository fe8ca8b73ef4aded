"""A material's S-N lines under an analysis's mean-stress rule."""

import math
from dataclasses import asdict
from typing import Any

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.errors import InputError
from lifegui.materials.part import Part
from lifegui.mechanics.mean_stress import MeanStress, MeanStressRule
from lifegui.notices import Remedy


def mean_stress_rule(inputs: Inputs[Any], name: MeanStress, credit: bool = False) -> MeanStressRule:
    material = inputs.material
    inputs.require("sn")
    if name == "walker":
        inputs.require("walker_gamma")
        return MeanStressRule(name, material.walker_gamma or 0.5, credit=credit)
    if name == "goodman":
        inputs.require("ultimate")
        ultimate = material.ultimate or math.inf
        if any(line.stress * abs(1 + line.ratio) / 2 >= ultimate for line in material.sn):
            raise InputError(
                "an S-N line's mean stress reaches the ultimate strength, so Goodman's rule cannot "
                "make it reversed. Check the line's R, and the strength."
            )
        return MeanStressRule(name, ultimate=ultimate)
    return MeanStressRule(name, credit=credit)


def notch_offers(inputs: Inputs[Any], result: Result) -> list[Remedy]:
    """Strain-life, if the stress at the notch passes yield."""
    limit = inputs.material.yield_strength or inputs.material.ultimate
    if not limit or (result.values.get("peak_stress") or 0) * inputs.part.kt <= limit:
        return []
    return [Remedy("It yields: add strain-life at a notch", analysis="notch")]


def part_lines(inputs: Inputs[Any], knee: float | None) -> dict[str, Any]:
    """The result key that lists the lines as the part has them."""
    lines = inputs.part.applied(inputs.material, knee) if inputs.part != Part() else ()
    return {"part_lines": list(map(asdict, lines))} if lines else {}
