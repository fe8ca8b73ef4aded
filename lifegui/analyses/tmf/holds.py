"""Hot holds, which a loop without relaxation gets wrong in a known direction."""

import numpy as np

from lifegui.analyses.checks.usage import SHARE_THAT_MATTERS
from lifegui.materials.creep_data import CreepData
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.creep.programme import Programme
from lifegui.notices import Notice, notice

_INSTANTS = 2000
_STILL = 0.01  # of the drive's range, within a twentieth of a cycle's time
_LEAST_TIME = 0.06  # a sine is as still as that for 4 % of its time


def _in_holds(
    load: Programme, drive: Floats, cycles: float, data: CreepData
) -> tuple[float, float]:
    """Robinson's sum over the holds in tension, and over those in compression."""
    assert load.temperature is not None
    order = np.arange(_INSTANTS)
    times = (order + order * 0.6180339887 % 1) / _INSTANTS * load.duration
    reach = load.duration / max(cycles, 1) / 40
    around = np.interp(times + reach * np.array([[-1], [0], [1]]), load.time, drive)
    is_held = np.ptp(around, axis=0) <= _STILL * np.ptp(drive)
    if is_held.mean() < _LEAST_TIME:
        return 0.0, 0.0
    stress, temperature = (
        np.interp(times[is_held], load.time, v) for v in (load.stress, load.temperature)
    )
    damage = data.rate(stress, temperature) * load.duration / _INSTANTS
    return float(damage[stress > 0].sum()), float(damage[stress < 0].sum())


def ignored_hold_notices(
    load: Programme, drive: Floats, cycles: float, data: CreepData, fatigue: float | None
) -> list[Notice]:
    if sum(_in_holds(load, drive, cycles, data)) <= SHARE_THAT_MATTERS * (fatigue or 0):
        return []
    text = "Creep damage is turned off, so a hot hold counts for nothing, and the life is too long."
    return [notice("hold", text)]


def hold_notices(
    load: Programme,
    drive: Floats,
    cycles: float,
    data: CreepData,
    *,
    relaxes: bool,
    side: str,
    fatigue: float,
    creep: float,
) -> list[Notice]:
    """`relaxes` says whether the real stress would: it does not under stress control."""
    tensile, compressive = _in_holds(load, drive, cycles, data)
    least, found = SHARE_THAT_MATTERS * (fatigue + creep), []
    if compressive > least:
        counted = (
            "does no creep damage here"
            if side == "tension"
            else "has its creep damage counted at the unrelaxed stress"
        )
        effect = (
            "Its relaxation, which the loop leaves out, raises the tension that follows"
            if relaxes
            else "The creep strain that it adds is left out"
        )
        text = f"A hot compressive hold {counted}. {effect}, so the life can be too long."
        found.append(notice("hold", text))
    if relaxes and tensile > least:
        found.append(
            notice(
                "hold",
                "The loop has no stress relaxation, so the creep damage of a hot tensile hold is "
                "overestimated, and the life is too short.",
            )
        )
    elif relaxes and creep > least and not found:
        found.append(
            notice(
                "relaxation",
                "The loop has no stress relaxation, so the creep damage of slow straining is "
                "overestimated, and the life is too short.",
            )
        )
    return found
