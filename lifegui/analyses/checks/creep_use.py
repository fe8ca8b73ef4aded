"""Where Robinson's sum drew on a material's rupture data."""

import numpy as np

from lifegui.analyses.checks.usage import Use
from lifegui.materials.creep_data import CreepData
from lifegui.mechanics.creep.robinson import Robinson


def creep_use(data: CreepData, total: Robinson, until: float) -> Use:
    stress, temperature, damage = total.where(until)
    return Use(
        data.group,
        damage,
        np.abs(stress),
        temperature,
        hours=1 / np.maximum(data.rate(stress, temperature), 1e-100),
        is_extrapolated=data.is_extrapolated(stress, temperature),
    )
