"""What the life would be without the noise, about the centre, or by rainflow.

Each is computed only if a cheap test says that it could differ much.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from lifegui.analyses.checks.survival import fatigue_survival
from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.wording import differs, repetitions
from lifegui.analyses.idd.probe import Probe
from lifegui.analyses.idd.problem import pose, weakened
from lifegui.analyses.idd.settings import IddSettings
from lifegui.analyses.rainflow import RAINFLOW
from lifegui.analyses.rainflow import problem as rainflow
from lifegui.mechanics.centre import TO_MISES, centre
from lifegui.mechanics.idd.integral import integrate
from lifegui.mechanics.progress import Monitor
from lifegui.notices import Notice, Remedy, mpa, notice
from lifegui.signals.cleaning import Step

_DENOISE = {"step": "denoise"}
_LEAST_NOISE = 0.05  # of a channel's travel
_FAR_FROM_RAINFLOW = 10.0  # on ordinary service records IDD is up to eight times shorter
_BANDS = np.linspace(0, 1, 6)
_PROBED_SEGMENTS = 2048


def _life(inputs: Inputs[IddSettings], monitor: Monitor) -> float:
    problem = pose(inputs)
    return integrate(problem.path, problem.law, monitor).life


@dataclass(frozen=True, eq=False)
class _Answer:
    """The life that the others are held against. It is computed only if one of them is."""

    inputs: Inputs[IddSettings]
    life: Callable[[], float]
    title: str = "median life"


def is_denoised(inputs: Inputs[IddSettings]) -> bool:
    return any(step.step == "denoise" for step in inputs.stress_record().recipe.clean)


def _noise(answer: _Answer, probe: Probe, monitor: Monitor) -> list[Notice]:
    inputs = answer.inputs
    if is_denoised(inputs):
        return []
    record, found = inputs.stress_record(), probe.problem.noises
    if all(noise.share_of_path < _LEAST_NOISE for noise in found):
        return []
    cleaned = replace(record, channels=Step(step="denoise").apply(dict(record.channels), ""))
    other = _life(replace(inputs, oscillogram=cleaned), monitor)
    if not differs(answer.life(), other):
        return []
    return [
        notice(
            "noise",
            "The record has noise of about {noise} RMS, and IDD counts every wiggle at a high "
            f"stress. With the cleaning step denoise, the {answer.title} is {repetitions(other)}.",
            Remedy("Remove the noise", clean=_DENOISE),
            noise=mpa(float(f"{max(noise.deviation for noise in found):.2g}")),
        )
    ]


def _off_centre(answer: _Answer, probe: Probe, monitor: Monitor) -> tuple[list[Notice], _Answer]:
    """The notice, and the answer about the centre."""
    inputs, path, law = answer.inputs, probe.problem.path, probe.problem.law
    if (settings := inputs.settings).static_level == "centre":
        return [], answer
    reach = np.median(probe.damaging.s if len(probe.picks.damage) else probe.typical.s[-1])
    # Near a zero area's border, any shift can matter.
    steepest = max(line.m for line in law.lines) * (20 if law.has_zero_area else 1)
    for every, least in [(16, 0.1)] * probe.problem.record.is_steady + [(1, 0.15)]:
        level = centre(path.components, path.repeat, every)
        shift = float(np.linalg.norm(TO_MISES @ np.subtract(level, path.offset)))
        if steepest * shift < least * reach:
            return [], answer
    other = _life(
        replace(inputs, settings=settings.model_copy(update={"static_level": level})), monitor
    )
    centred = replace(answer, life=lambda: other)
    if not differs(answer.life(), other):
        return [], centred
    source = (
        "The given static level"
        if settings.static_level
        else "The samples' mean, which dwells and idle time move,"
    )
    return [
        notice(
            "static_level",
            f"{source} lies {{shift}} from the path's centre. With the centre as the static level, "
            f"the {answer.title} is {repetitions(other)}.",
            Remedy("Use the centre", {"static_level": "centre"}),
            shift=mpa(shift),
        )
    ], centred


def _rides_high(probe: Probe) -> bool:
    """Whether the path travels more where the damage is done than on its way there."""
    direction = TO_MISES @ probe.stresses(probe.typical.samples[-1])
    segments = probe.spread(_PROBED_SEGMENTS)
    ends = [direction @ TO_MISES @ probe.stresses(segments + step) for step in (0, 1)]
    low, high = np.sort(ends, axis=0) / (direction @ direction or 1)
    travel = np.diff(np.clip(_BANDS[:, None], low, high).sum(axis=1))
    return bool(travel[3:].max() >= 2 * travel[:3].min())


def _moving_level(answer: _Answer, probe: Probe, monitor: Monitor) -> list[Notice]:
    if not (probe.problem.record.drift or _rides_high(probe)) or math.isinf(answer.life()):
        return []
    inputs = answer.inputs
    settings = inputs.settings.for_rainflow().model_copy(update={"miner": "continued"})
    counting = Inputs(RAINFLOW, "", settings, inputs.material, inputs.oscillogram, part=inputs.part)
    other = rainflow.pose(counting).count(monitor).tally.life
    if other < _FAR_FROM_RAINFLOW * answer.life():
        return []
    return [
        notice(
            "static_level",
            "The level about which the load varies itself moves, but IDD has one static level, and "
            "takes small cycles far from it for large ones. Rainflow gives a "
            f"{answer.title} of {repetitions(other)}. Use rainflow, or analyse each level by "
            "itself as a duty cycle.",
        )
    ]


def notices(
    inputs: Inputs[IddSettings], probe: Probe, life: float, monitor: Monitor
) -> list[Notice]:
    if probe.problem.record.is_flat:
        return []
    answer, settings = _Answer(inputs, lambda: life), inputs.settings
    # Near a fatigue limit, the life at survival can differ much where the median does not.
    if settings.n_r and (survival := fatigue_survival(settings, inputs.material)):
        weaker = weakened(inputs, survival, probe.slopes(inputs.material))
        answer = _Answer(weaker, cache(lambda: _life(weaker, monitor)), "life at survival")
    found = _noise(answer, probe, monitor)
    if inputs.settings.mean_stress == "none":
        return found
    level, centred = _off_centre(answer, probe, monitor)
    # Noise rides high too, and is the first thing to mend.
    return found + level + ([] if found else _moving_level(centred, probe, monitor))
