"""From an analysis's inputs to the path and the law that the mechanics integrate."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lifegui.analyses.checks.record import Survey, survey
from lifegui.analyses.checks.survival import Slopes, Survival
from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.lines import mean_stress_rule
from lifegui.analyses.idd.settings import DEFAULT_F_C, DEFAULT_F_TAU, IddSettings
from lifegui.mechanics.arrays import Components
from lifegui.mechanics.centre import Level, centre
from lifegui.mechanics.idd.law import Law
from lifegui.mechanics.idd.path import LoadPath
from lifegui.mechanics.idd.trajectory import Trajectory
from lifegui.mechanics.noise.level import Noise
from lifegui.mechanics.noise.removal import noises
from lifegui.mechanics.sn import completed
from lifegui.mechanics.stress import principal


@dataclass(frozen=True, eq=False)
class Problem:
    path: LoadPath
    law: Law
    record: Survey

    @cached_property
    def noises(self) -> list[Noise]:
        return noises(self.path.components, float((self.record.high - self.record.low).max()))

    def scaled_law(self, factor: float) -> Law:
        """The law under which this load does the damage of `factor` times the load."""
        weaker = tuple(line.times(1 / factor) for line in self.law.lines)
        return replace(self.law, lines=weaker)

    def blank_trajectory(self, steps: int) -> Trajectory:
        offset = np.array(self.path.offset)
        x, y, t = np.maximum(self.record.high - offset, offset - self.record.low)
        overshoot = 1.02 if self.path.interpolation == "linear" else 1.25
        reach = float(principal(x, y, t)[0]) * overshoot
        return Trajectory(self.path, self.law, steps, reach or 1.0, self.record.samples_per_cycle)


def _first_given(*values: float | None) -> float:
    return next(value for value in values if value is not None)


def static_level(
    settings: IddSettings, components: Components, record: Survey | None = None
) -> Level:
    """`record` saves finding the mean again."""
    if settings.mean_stress == "none":
        return 0.0, 0.0, 0.0
    if settings.static_level == "centre":
        return centre(components, settings.repeat)
    if settings.static_level:
        return settings.static_level
    mean = record.mean if record else np.mean(components, axis=1)
    spread = record.high - record.low if record else np.ptp(components, axis=1)
    # Rounding in the mean of a reversed load is not a static level.
    x, y, t = np.where(np.abs(mean) > 1e-12 * spread, mean, 0).tolist()
    return x, y, t


def law_of(inputs: Inputs[IddSettings], level: Level) -> Law:
    settings, material = inputs.settings, inputs.material
    rule = mean_stress_rule(inputs, settings.mean_stress)
    lines = list(inputs.part.applied(material, settings.n_r))
    if settings.mean_stress != "none":
        lines = [rule.reversed_line(line) for line in lines]
    n_r = settings.n_r or math.inf
    return Law(
        lines=completed(lines),
        f_c=_first_given(settings.f_c, material.f_c, DEFAULT_F_C),
        f_tau=_first_given(settings.f_tau, material.f_tau, DEFAULT_F_TAU),
        zero_lives=(n_r, settings.n_c or n_r, settings.n_tau or n_r),
        breaking=settings.mode == "breaking",
        static=max(0.0, float(principal(*level)[0])),
        gamma=rule.gamma,
    )


def pose(inputs: Inputs[IddSettings]) -> Problem:
    settings, load = inputs.settings, inputs.stress_record()
    inputs.require("sn")  # before the survey, which can take a while
    components, record = load.components, survey(load)
    level = static_level(settings, components, record)
    path = LoadPath(components, settings.interpolation, settings.repeat, level)
    return Problem(path, law_of(inputs, level), record)


def weakened(
    inputs: Inputs[IddSettings], survival: Survival, slopes: Slopes
) -> Inputs[IddSettings]:
    """The inputs whose median is the life of these at a survival."""
    knees = {key: getattr(inputs.settings, key) for key in ("n_r", "n_c", "n_tau")}
    moved = {key: knee and survival.knee(knee, slopes) for key, knee in knees.items()}
    # The part has its full effect at the median's knee, wherever this one's lies.
    knee = min(filter(None, (knees["n_r"], inputs.material.knee)), default=None)
    return replace(
        inputs,
        material=survival.weakened().model_copy(update={"knee": knee}),
        settings=inputs.settings.model_copy(update=moved | {"survival": None}),
    )
