"""The damage of the changes of level from event to event: cycles that no event holds (ours)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from lifegui.analyses.checks.survival import Survival
from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.creep.problem import pose as pose_creep
from lifegui.analyses.rainflow import RAINFLOW
from lifegui.analyses.rainflow.problem import Problem, pose
from lifegui.analyses.tmf.joining import joined_damage
from lifegui.mechanics.arrays import Components
from lifegui.mechanics.progress import Monitor
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.roles import COMPONENTS

_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Run:
    """An event, with the result of one run of it."""

    inputs: Inputs[Any]
    result: Result
    repetitions: float

    @property
    def is_stress_life(self) -> bool:
        return self.inputs.kind.damage_curve is not None

    @property
    def is_strain_life(self) -> bool:
        return "control" in self.result.values


def _joins(runs: Sequence[Run], is_mixed: bool) -> Iterator[tuple[float, list[int]]]:
    """How often each set of events is run through, with their places in the listed order."""
    counts = sorted({run.repetitions for run in runs}, reverse=True)
    for count, fewer in zip(counts, [*counts[1:], 0.0], strict=True):
        places = [index for index, run in enumerate(runs) if run.repetitions >= count]
        if len(places) > 1 and (is_mixed or not fewer):
            yield count - fewer if is_mixed else 1.0, places


def _excess(joined: float, own: float) -> float:
    return joined - own if joined > own * (1 + _ROUNDING) else 0.0


def _stresses(inputs: Inputs[Any], angle: float) -> Components:
    if (load := inputs.oscillogram) is None:
        stress = pose_creep(inputs).stress
        return stress, np.zeros(len(stress)), np.zeros(len(stress))
    return (load.round_the_bar(angle) if load.bending_planes else load).components


class StressLevels:
    """By rainflow, under the first stress-life event's rules. A creep event has a level too."""

    def __init__(self, runs: Sequence[Run], is_mixed: bool) -> None:
        leader = next((run.inputs for run in runs if run.is_stress_life), None)
        self._runs = [run for run in runs if not run.is_strain_life] if leader else []
        self._joins = list(_joins(self._runs, is_mixed)) if leader else []
        self._angles = sorted({run.result.values.get("bar_angle") or 0.0 for run in self._runs})
        self._leader, self._problem = leader, cache(self._posed)

    def _posed(self, angle: float, *places: int) -> Problem:
        assert self._leader is not None
        leader, parts = self._leader, [_stresses(self._runs[at].inputs, angle) for at in places]
        counting = leader.settings if leader.kind is RAINFLOW else leader.settings.for_rainflow()
        settings = counting.model_copy(update={"equivalent": "auto", "residue": "repeat"})
        load = Oscillogram(
            "", dict(zip(COMPONENTS, map(np.concatenate, zip(*parts, strict=True)), strict=True))
        )
        return pose(replace(leader, kind=RAINFLOW, settings=settings, oscillogram=load))

    def damage(self, survival: Survival | None, factor: float, monitor: Monitor) -> float:
        """At the worst of the points of a bar that the events were judged at."""

        @cache
        def counted(angle: float, *places: int) -> float:
            monitor.report(0.0)
            problem = self._problem(angle, *places)
            if survival:
                problem = problem.weakened(survival, problem.slopes(problem.count().tally))
            return problem.scaled(factor).count().tally.total

        def at(angle: float) -> float:
            return sum(
                times * _excess(counted(angle, *places), sum(counted(angle, p) for p in places))
                for times, places in self._joins
            )

        return max(map(at, self._angles), default=0.0)


def between_strains(runs: Sequence[Run], is_mixed: bool, monitor: Monitor) -> float:
    events = [(run.inputs.judged(run.result), run.result) for run in runs if run.is_strain_life]
    joins = _joins([run for run in runs if run.is_strain_life], is_mixed) if events else ()
    own: Callable[[int], float] = cache(lambda place: joined_damage([events[place]], monitor))
    return sum(
        times * _excess(joined_damage([events[p] for p in places], monitor), sum(map(own, places)))
        for times, places in joins
    )
