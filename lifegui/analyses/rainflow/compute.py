"""Counting the chosen signal, and adding up its damage."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lifegui.analyses.checks import survival
from lifegui.analyses.checks.record import (
    ASSUMED_TORSION,
    Survey,
    peak_stress,
    sampling_notices,
    short_life_notices,
    survey,
)
from lifegui.analyses.checks.usage import Usage, Use
from lifegui.analyses.contract.kind import Inputs, Outcome
from lifegui.analyses.contract.lines import mean_stress_rule
from lifegui.analyses.contract.result import Result
from lifegui.analyses.rainflow.settings import RainflowSettings
from lifegui.mechanics.arrays import Components, Floats
from lifegui.mechanics.progress import Monitor
from lifegui.mechanics.rainflow import signals
from lifegui.mechanics.rainflow.counting import count_cycles
from lifegui.mechanics.rainflow.miner import Knee
from lifegui.mechanics.rainflow.planes import Counted, Findley, damage_by_angle
from lifegui.mechanics.sn import Line, completed, tension_line
from lifegui.mechanics.stress import mohr
from lifegui.notices import Notice, notice

_STATIC_FAILURE = 1e30


def lines_of(inputs: Inputs[RainflowSettings]) -> tuple[Line, Line, Knee]:
    """The reversed tension and torsion lines, and the tension line's knee."""
    rule = mean_stress_rule(inputs, inputs.settings.mean_stress, credit=True)
    given = [entry.line() for entry in inputs.material.sn]
    lines = [rule.reversed_line(line) for line in given]
    tension = rule.reversed_line(tension_line(given))
    return (
        tension,
        completed(lines)[0],
        Knee(inputs.settings.miner, inputs.settings.knee or tension.cycles, tension.m),
    )


def counted_signal(
    components: Components, equivalent: str, angle: float | None, tilt: float | None
) -> Floats:
    if equivalent == "stress":
        return components[1] if angle else components[0]
    if angle is None:
        return (
            signals.signed_mises if equivalent == "signed_mises" else signals.abs_max_principal
        )(components)
    if equivalent == "critical_plane":
        return signals.normal_stress(components, angle)
    if tilt is None or tilt == 90:
        return signals.in_surface_shear(components, angle)
    return signals.normal_stress(components, angle) * math.sin(math.radians(2 * tilt)) / 2


def _on_tension_line(inputs: Inputs[RainflowSettings]) -> Callable[[Floats], Counted]:
    settings, (tension, _, knee) = inputs.settings, lines_of(inputs)
    rule = mean_stress_rule(inputs, settings.mean_stress, credit=True)

    def count(signal: Floats) -> Counted:
        cycles = count_cycles(signal, settings.residue)
        amplitude = rule.reversed_amplitude(cycles.range / 2, cycles.mean)
        with np.errstate(over="ignore"):
            return Counted(
                cycles,
                np.minimum(knee.applied(tension.damage(amplitude)), _STATIC_FAILURE) * cycles.count,
            )

    return count


def _worst_plane(
    inputs: Inputs[RainflowSettings], equivalent: str, monitor: Monitor
) -> tuple[Counted, float, dict[str, Floats]]:
    components, settings = inputs.stress_record().components, inputs.settings
    families: dict[str, Callable[[float], Counted]]
    if equivalent == "findley":
        findley = Findley(components, *lines_of(inputs), settings.residue)
        families = {"upright": findley.upright, "inclined": findley.inclined}
    else:
        count = _on_tension_line(inputs)
        families = {"upright": lambda angle: count(signals.normal_peaks(components, angle))}
    curves, worst = {}, []
    for index, (name, family) in enumerate(families.items()):
        share = monitor.part(index / len(families), (index + 1) / len(families))
        found = damage_by_angle(lambda angle: family(angle).total, settings.planes, share)  # noqa: B023
        curves[f"{name}_planes"] = np.array(list(found.items()))
        angle = max(found, key=found.__getitem__)
        worst.append((found[angle] * (1 - 1e-6 * index), angle, name))
    _, angle, name = max(worst)
    if equivalent == "findley":
        return families[name](angle), angle, curves
    return count(signals.normal_stress(components, angle)), angle, curves


def _shear_notices(
    inputs: Inputs[RainflowSettings], equivalent: str, record: Survey
) -> list[Notice]:
    if equivalent == "stress" or record.is_flat:
        return []
    components = inputs.stress_record().components
    index = (
        np.random.default_rng(0).integers(record.samples, size=4096)
        if record.samples > 4096
        else slice(None)
    )
    c, a, t = (float(np.var(part)) for part in mohr(*(values[index] for values in components)))
    if c >= 0.45 * (c + a + t):  # a half is uniaxial load, and zero is pure shear
        return []
    if equivalent == "critical_plane":
        return [
            notice(
                "shear",
                "The load has much shear, for which the normal stress can overrate the life many "
                "times. Use Findley.",
            )
        ]
    if equivalent != "findley":
        return [
            notice(
                "shear",
                "The load has much shear. The signal's sign is then unreliable: a small steady "
                "stress can stop it reversing. Use Findley.",
            )
        ]
    tension, torsion, _ = lines_of(inputs)
    if all(line.k != -1 for line in inputs.material.sn):
        return [ASSUMED_TORSION]
    ratio = tension.stress / (torsion.stress * (torsion.cycles / tension.cycles) ** (1 / torsion.m))
    return (
        []
        if 1.02 <= ratio <= 2
        else [
            notice(
                "findley",
                "The tension line is not 1.02 to 2 times the torsion line, so Findley cannot "
                "follow both.",
            )
        ]
    )


def compute(inputs: Inputs[RainflowSettings], monitor: Monitor) -> Outcome:
    settings, source = inputs.settings, inputs.stress_record()
    inputs.require("sn")
    curves: dict[str, Any] = {}
    record, angle = survey(source.components), None
    loaded = np.flatnonzero((record.low != 0) | (record.high != 0)).tolist()
    equivalent: str = settings.equivalent
    if equivalent == "auto":
        equivalent, angle = (
            ("stress", 90.0 if loaded == [1] else None)
            if loaded in ([], [0], [1])
            else ("findley", None)
        )
    if equivalent in ("critical_plane", "findley"):
        counted, angle, curves = _worst_plane(inputs, equivalent, monitor)
    else:
        counted = _on_tension_line(inputs)(
            counted_signal(source.components, equivalent, angle, None)
        )

    cycles, worst = counted.cycles, float((counted.damage / counted.cycles.count).max(initial=0))
    breaks = worst >= _STATIC_FAILURE
    damage = max(float(np.minimum(counted.damage, 1).sum()), 1.0) if breaks else counted.total
    life = 0.0 if breaks else 1 / damage if damage else math.inf
    dip = 1.0 if counted.tilt == 90 else math.sin(math.radians(2 * counted.tilt)) / 2
    period, total = source.period(settings.residue == "repeat"), float(cycles.count.sum())
    values = {
        "damage": damage,
        "life": life,
        "cycles": int(total) if total.is_integer() else total,
        "half_cycles": int((cycles.count < 1).sum()),
        "life_hours": period and life * period,
        "static_failure": breaks,
        "equivalent": equivalent,
        "residue": settings.residue,
        "mean_stress": None if equivalent == "findley" else settings.mean_stress,
        "miner": settings.miner,
        "plane_angle": angle,
        "plane_tilt": counted.tilt if equivalent == "findley" else None,
        **survival.fatigue_values(inputs.material, life, settings.survival),
    }
    notices = []
    if breaks:
        notices.append(
            notice(
                "strength", "Static failure: a cycle's mean stress reaches the ultimate strength."
            )
        )
    elif worst:
        notices += short_life_notices(life * total, 1 / worst)
    if equivalent == "findley" and settings.mean_stress != "swt":
        notices.append(
            notice(
                "unused",
                f"The mean-stress rule '{settings.mean_stress}' is not used: Findley allows for "
                "the mean through its normal stress. To apply the rule, choose another signal.",
            )
        )
    notices += _shear_notices(inputs, equivalent, record) + sampling_notices(record)
    lives = cycles.count / np.maximum(counted.damage, 1e-100)
    usage = Usage(
        [Use("sn", counted.damage, cycles=lives)], peak_stress(source.components, inputs.material)
    )
    curves |= {
        "range": cycles.range * dip,
        "mean": cycles.mean * dip,
        "count": cycles.count,
        "damage": counted.damage,
    }
    return Outcome(values, notices, usage, curves | {"start": cycles.start, "end": cycles.end})


def series(inputs: Inputs[RainflowSettings], result: Result) -> dict[str, Any]:
    """`start` and `end` count the record's rows from 0, skipped ones included."""
    record, curves = inputs.stress_record(), result.curves
    places = {key: record.original_rows(curves[key]) for key in ("start", "end")}
    return {key: curves[key] for key in ("range", "mean", "count")} | places
