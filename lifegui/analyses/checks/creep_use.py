"""Where Robinson's sum drew on a material's rupture data."""

from typing import Any

import numpy as np

from lifegui.analyses.checks.usage import Use
from lifegui.materials.creep_data import CreepData
from lifegui.mechanics.creep.robinson import Robinson


def _use(data: CreepData, stress: Any, temperature: Any, damage: Any = None) -> Use:
    return Use(
        data.group,
        damage,
        np.abs(stress),
        temperature,
        hours=1 / np.maximum(data.rate(stress, temperature), 1e-100),
        is_extrapolated=data.is_extrapolated(stress, temperature),
    )


def creep_use(data: CreepData, total: Robinson, until: float) -> Use:
    return _use(data, *total.where(until))


def steady_use(data: CreepData, stress: float, temperature: float | None) -> Use:
    """For a design figure that is read off the data at one point."""
    return _use(data, np.float64(min(stress, 1e30)), temperature)
