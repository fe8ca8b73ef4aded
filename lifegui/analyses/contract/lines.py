"""A material's S-N lines under an analysis's mean-stress rule."""

import math
from typing import Any

from lifegui.analyses.contract.kind import Inputs
from lifegui.errors import InputError
from lifegui.mechanics.mean_stress import MeanStress, MeanStressRule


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
