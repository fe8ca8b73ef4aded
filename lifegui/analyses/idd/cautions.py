"""Where an IDD life should not be taken at face value."""

import math

import numpy as np

from lifegui.analyses.checks.record import (
    ASSUMED_TORSION,
    material_warnings,
    sampling_warnings,
    short_life_warnings,
    spike_warnings,
)
from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.idd.problem import Problem
from lifegui.analyses.idd.settings import IddSettings
from lifegui.formatting import number
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.idd.integral import Integral
from lifegui.mechanics.stress import mohr, polar, principal

_PROBED_SAMPLES = 2048


def is_plate_like(total: Integral) -> bool:
    _, t_c, t_tau = total.ratios
    return total.damage > 0 and t_c > 0.3 and t_tau < 0.1


def plate_warning(life_at_ten: float) -> str:
    return (
        "The load is plate-like (t_c is high and t_τ near 0), but the default f_c = 2 is verified "
        f"only for beams and shafts. With f_c = 10 the life is {number(life_at_ten)} repetitions."
    )


def _probe(problem: Problem, worst: int) -> tuple[Floats, Floats]:
    """s and u at samples from all over the record, the most damaging segment's among them."""
    path = problem.path
    spread = np.arange(min(path.samples, _PROBED_SAMPLES))
    if path.samples > _PROBED_SAMPLES:  # at random: an even stride could fall in step with the load
        spread = np.random.default_rng(0).integers(path.samples, size=_PROBED_SAMPLES)
    index = np.append(spread, [worst, (worst + 1) % path.samples])
    stresses = (v[index] - level for v, level in zip(path.components, path.offset, strict=True))
    s, u = polar(*principal(*stresses))
    return np.maximum(s, 1e-30), u


def _assumed_torsion_share(problem: Problem, u: Floats, log_life: Floats) -> float:
    """The weight of the k = −1 line in the damaging part of the record."""
    severity = np.exp(log_life.min() - log_life)
    weight = np.clip(1 - u / problem.law.lines[1].u, 0, 1)
    return float(severity @ weight / severity.sum())


def _ratio_warnings(inputs: Inputs[IddSettings], problem: Problem, peak: float) -> list[str]:
    """With no correction, the record's mean should be the share of its peak that the lines had."""
    mean_share = math.sqrt(2) * math.hypot(*mohr(*problem.record.mean)) / peak
    if all(abs(mean_share - abs(1 + line.ratio) / 2) <= 0.1 for line in inputs.material.sn):
        return []
    ratios = ", ".join(sorted({number(line.ratio) for line in inputs.material.sn}))
    return [
        f"No mean-stress correction is used, but the record's stress ratio is about "
        f"{number(2 * mean_share - 1, 2)} and the lines' is {ratios}. The life can be wrong by a "
        'factor of 5 to 85. Use mean_stress = "swt".'
    ]


def _steadiness_warnings(settings: IddSettings, problem: Problem) -> list[str]:
    record, found = problem.record, []
    if record.drift:
        found.append(
            f"The mean drifts by {number(record.drift, 3)} MPa along the record, but IDD assumes "
            "one steady static level. Remove the drift if it is the gauge's, or split the record."
        )
    if record.idle_share >= 0.15:
        found.append(
            f"The record is idle for {record.idle_share:.0%} of its length. IDD assumes one steady "
            "static level, and idle time can shift it and change the life severalfold. Cut the "
            "idle stretches out, or give the working static level."
        )
    if settings.mean_stress == "none" and settings.static_level:
        found.append('The static level is not used, because mean_stress is "none".')
    return found


def _ends_where_it_starts(problem: Problem) -> bool:
    gaps = [abs(values[-1] - values[0]) for values in problem.path.components]
    return bool(max(gaps) <= 1e-9 * (problem.record.high - problem.record.low).max())


def _doubled_end_warnings(problem: Problem) -> list[str]:
    record = problem.record
    last = np.array([values[-1] for values in problem.path.components])
    shift = float(np.abs(last - record.mean).max()) / (record.samples - 1)
    if not _ends_where_it_starts(problem) or shift < 0.002 * (record.high - record.low).max():
        return []
    return [
        "The last sample repeats the first, so it counts twice in the mean and moves the static "
        f"level by {number(shift, 3)} MPa. Drop it, or give the static level."
    ]


def warnings(inputs: Inputs[IddSettings], problem: Problem, total: Integral) -> list[str]:
    settings, record = inputs.settings, problem.record
    if record.is_flat:
        return ["The record is flat, so it does no fatigue damage. Check the channels."]
    s, u = _probe(problem, total.worst_segment)
    log_life = problem.law.log_life(s, u)
    at_peak = math.exp(min(log_life.min(), 50))
    found = short_life_warnings(total.life * record.cycles, at_peak)
    found += material_warnings(inputs.material, inputs.stress_record(), at_peak)
    if settings.mean_stress == "none":
        found += _ratio_warnings(inputs, problem, float(s.max()))
    if min(problem.law.zero_lives) < 1e4:
        found.append(
            "A zero area starts below 10⁴ cycles, which is no fatigue limit. Give n_r in cycles, "
            "as in 1e7."
        )
    torsion_given = any(line.k == -1 for line in inputs.material.sn)
    if not torsion_given and _assumed_torsion_share(problem, u, log_life) > 0.05:
        found.append(ASSUMED_TORSION)
    found += spike_warnings(problem.path.components, total.worst_segment)
    found += sampling_warnings(record, settings.interpolation)
    if settings.interpolation == "trigonometric" and _ends_where_it_starts(problem):
        found.append(
            "The last sample repeats the first, but trigonometric interpolation takes one period "
            "without its end point, so the path ripples. Drop the last sample."
        )
    elif settings.mean_stress == "swt" and not settings.static_level:
        found += _doubled_end_warnings(problem)
    return found + _steadiness_warnings(settings, problem)
