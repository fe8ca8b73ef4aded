"""Running IDD, and rebuilding its trajectory from a stored result."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from lifegui.analyses.checks.survival import Slopes, Survival
from lifegui.analyses.contract.kind import Inputs, Outcome
from lifegui.analyses.contract.lines import part_lines
from lifegui.analyses.contract.result import Result
from lifegui.analyses.idd import alternatives, cautions
from lifegui.analyses.idd.probe import DamagePicks, Probe
from lifegui.analyses.idd.problem import Problem, law_of, pose, weakened
from lifegui.analyses.idd.settings import IddSettings
from lifegui.materials.part import Part
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.blocks import LONG
from lifegui.mechanics.idd.integral import CHUNK_PIECES, integrate, is_long
from lifegui.mechanics.idd.trajectory import Trajectory
from lifegui.mechanics.load_factor import factor_for_unity, factor_near_unity
from lifegui.mechanics.progress import SILENT, Monitor, meanwhile
from lifegui.signals import units

_PLATE_F_C = 10.0
_USUAL_PASSES = 8
MOST_KEPT_SEGMENTS = 1 << 25  # the ΔD of a longer record is computed again when it is drawn


def _single(damage: Floats) -> Floats:
    return damage if damage.dtype == np.float32 else np.minimum(damage, 1e30).astype(np.float32)


def _load_factor(
    problem: Problem, damage: float, target_life: float, picks: DamagePicks, monitor: Monitor
) -> float:
    """`damage` is the record's as it is."""
    passes, path = 0, problem.path

    def usage(factor: float) -> float:
        nonlocal passes
        if factor == 1:
            return damage * target_life
        passes += 1
        share = monitor.part(*(1 - 0.5 ** (n * 3 / _USUAL_PASSES) for n in (passes - 1, passes)))
        return integrate(path, problem.scaled_law(factor), share).damage * target_life

    if problem.record.is_flat:
        return math.inf
    exponent = min(line.m for line in problem.law.lines)
    if not is_long(path):
        return factor_for_unity(usage, exponent)
    is_smooth = not problem.law.has_zero_area
    return factor_near_unity(usage, picks.damage_ratio(problem), exponent, is_smooth)


def _level_source(settings: IddSettings) -> str | None:
    if settings.mean_stress == "none":
        return None
    return "given" if isinstance(settings.static_level, tuple) else settings.static_level or "mean"


def _figures(
    inputs: Inputs[IddSettings],
    probe: Probe,
    median: float,
    survival: Survival,
    monitor: Monitor,
) -> dict[str, float | None]:
    law = law_of(
        weakened(inputs, survival, probe.slopes(inputs.material)), probe.problem.path.offset
    )
    weaker = replace(probe.problem, law=law)
    life, target = median * survival.life_factor("delta_f"), inputs.settings.target_life
    is_plain = not law.has_zero_area and inputs.part == Part()
    if is_plain and not target:
        return {"life": life, "load_factor": None}
    total = integrate(weaker.path, weaker.law, monitor.part(0, 0.25))
    rest = monitor.part(0.25, 1)
    return {
        "life": life if is_plain else total.life,
        "load_factor": target and _load_factor(weaker, total.damage, target, probe.picks, rest),
    }


def compute(inputs: Inputs[IddSettings], monitor: Monitor) -> Outcome:
    settings, problem = inputs.settings, pose(inputs)
    path, law = problem.path, problem.law
    steps = path.drawing_steps
    is_kept = path.segments <= MOST_KEPT_SEGMENTS
    delta_damage = np.zeros(path.segments * steps * is_kept, np.float32)
    trajectory, picks = None, DamagePicks(path.segments, steps)
    if monitor.show:
        monitor.show(trajectory := problem.blank_trajectory(steps))

    def keep(start: int, damage: Floats) -> None:
        picks.add(start, stored := _single(damage))
        if trajectory:
            trajectory.extend(start, stored)

    first_share = 0.25 if settings.target_life else 1.0
    out = delta_damage if is_kept else None
    needs_noises = not alternatives.is_denoised(inputs)
    with meanwhile(lambda: problem.noises, needs_noises and path.samples >= LONG):
        share = monitor.part(0, first_share)
        total = integrate(path, law, share, steps=steps, on_chunk=keep, out=out)
    t_r, t_c, t_tau = total.ratios
    period = inputs.stress_record().stress_period(settings.repeat)
    values = {
        "damage": total.damage,
        "life": total.life,
        "life_hours": None if period is None else total.life * period,
        "period_hours": period,
        "t_r": t_r,
        "t_c": t_c,
        "t_tau": t_tau,
        "f_c": law.f_c,
        "f_tau": law.f_tau,
        "n_c": settings.n_c or settings.n_r,
        "n_tau": settings.n_tau or settings.n_r,
        "mean_stress": settings.mean_stress,
        "static_level": None if settings.mean_stress == "none" else list(path.offset),
        "static_level_from": _level_source(settings),
        "walker_gamma": law.gamma if settings.mean_stress == "walker" else None,
        "load_factor": None,
    }
    probe = Probe(problem, picks, total.worst_segment)
    values |= part_lines(inputs, settings.n_r)
    values["slope"], values["part_slope"] = probe.slopes(inputs.material)
    notices = cautions.notices(inputs, probe, total)
    if settings.f_c is None and inputs.material.f_c is None and cautions.is_plate_like(total):
        plate = integrate(
            path, replace(law, f_c=_PLATE_F_C), monitor.part(first_share, first_share)
        )
        notices.insert(0, cautions.plate_notice(plate.life))
    if settings.target_life:
        values["load_factor"] = _load_factor(
            problem, total.damage, settings.target_life, picks, monitor.part(0.25, 1)
        )
    notices = (
        alternatives.notices(inputs, probe, total.life, Monitor(monitor.part(1, 1).report))
        + notices
    )
    figures = partial(_figures, inputs, probe, total.life)
    curves = {"delta_damage": delta_damage}
    return Outcome(values, notices, cautions.usage(inputs, probe, total), curves, figures)


def damage_curve(
    inputs: Inputs[IddSettings], result: Result, survival: Survival | None
) -> Callable[[float], float]:
    slopes = Slopes(result.slope, result.part_slope)
    problem = pose(weakened(inputs, survival, slopes) if survival else inputs)
    return lambda factor: integrate(problem.path, problem.scaled_law(factor)).damage


def redraw(inputs: Inputs[IddSettings], result: Result, monitor: Monitor = SILENT) -> Trajectory:
    """The trajectory of a finished result."""
    problem, delta_damage = pose(inputs), result.curves["delta_damage"]
    segments = problem.path.segments
    steps = len(delta_damage) // max(segments, 1) or 1
    trajectory = problem.blank_trajectory(steps)
    if len(delta_damage) < segments:
        integrate(problem.path, problem.law, monitor, on_chunk=trajectory.extend)
        return trajectory
    chunk = max(CHUNK_PIECES // max(steps, problem.path.pieces_per_segment), 1)
    for start in range(0, segments, chunk):
        monitor.report(start / segments)
        trajectory.extend(start, delta_damage[start * steps : (start + chunk) * steps])
    return trajectory


def series(inputs: Inputs[IddSettings], result: Result) -> dict[str, Floats]:
    """A row per drawn point. Stresses have the static level taken off."""
    trajectory, record = redraw(inputs, result), inputs.stress_record()
    position = np.arange(trajectory.size) / trajectory.steps
    columns: dict[str, Floats] = {"sample": position + 1}
    if record.time is not None:
        hours = record.hours_at(position)
        columns[f"time [{record.time_unit}]"] = units.unit_of("time", record.time_unit).from_base(
            hours
        )
    return columns | {
        "sigma_1": trajectory.first,
        "sigma_2": trajectory.second,
        "delta_tau": trajectory.delta_tau,
        "delta_damage": trajectory.delta_damage,
        "damage": trajectory.damage,
    }
