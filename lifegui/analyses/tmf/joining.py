"""The fatigue damage of several analyses' loads, run one after another."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.contract.result import Result
from lifegui.analyses.tmf import life
from lifegui.analyses.tmf.problem import pose
from lifegui.analyses.tmf.settings import TmfSettings
from lifegui.mechanics.progress import Monitor
from lifegui.mechanics.rainflow.counting import count_cycles
from lifegui.mechanics.tmf.loop import operators, refine, run_loop


def joined_damage(events: Sequence[tuple[Inputs[TmfSettings], Result]], monitor: Monitor) -> float:
    """Under their own control if they have the same, and else by the strains that they gave."""
    inputs, problems = events[0][0], [pose(own) for own, _ in events]
    is_alike = len({problem.control for problem in problems}) == 1
    drives, temperatures = [], []
    for problem, (_, result) in zip(problems, events, strict=True):
        own = slice(problem.path.samples[-1] + 1)
        drives.append((problem.path.drive if is_alike else result.curves["strain"])[own])
        temperatures.append(problem.path.temperature[own])
    path = refine(np.concatenate(drives), np.concatenate(temperatures))
    problem = replace(problems[0], path=path, control=problems[0].control if is_alike else "strain")
    loop = run_loop(path, operators(problem.curve, problem.control, path), 2, monitor)
    return (
        life.fatigue_damage(
            inputs, problem, count_cycles(loop.strain), loop.stress, path.temperature
        )
        or 0.0
    )
