"""A few hundred places that stand for a whole record, so that checks on it cost next to nothing."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from lifegui.analyses.checks.survival import Slopes
from lifegui.analyses.idd.problem import Problem
from lifegui.materials.records import Material
from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.idd.path import LoadPath
from lifegui.mechanics.stress import polar, principal

_BY_DAMAGE, _AT_RANDOM = 256, 256
_FEWEST_PER_CHUNK = 4
_WINDOW = np.linspace(-1, 1, 17)


class DamagePicks:
    """Segments drawn in proportion to their damage, chunk by chunk."""

    def __init__(self, segments: int, steps: int) -> None:
        self._all_steps, self._steps = segments * steps, steps
        self.segments: Indices = np.empty(0, np.int64)
        self.damage: Floats = np.empty(0)  # that each stands for

    def add(self, start: int, damage: Floats) -> None:
        from lifegui.mechanics.idd.picks_kernel import pick

        count = max(_BY_DAMAGE * len(damage) // self._all_steps, _FEWEST_PER_CHUNK)
        picked, total = pick(damage, count)
        if total:
            self.segments = np.append(self.segments, start + picked // self._steps)
            self.damage = np.append(self.damage, np.full(count, total / count))

    def damage_ratio(self, problem: Problem) -> Callable[[float], float]:
        """Roughly, by how much a factor on the load multiplies the damage, with no zero area."""
        path = problem.path
        ends = np.column_stack([self.segments, (self.segments + 1) % path.samples]).ravel()
        x, y, t = (values[ends] for values in path.components)
        pieces = LoadPath((x, y, t), offset=path.offset).pieces(0, len(ends))[::2].copy()

        def own(factor: float) -> Floats:
            from lifegui.mechanics.idd.kernel import integrate_pieces

            law = replace(problem.scaled_law(factor), zero_lives=(math.inf,) * 3)
            return integrate_pieces(pieces, 1, law.tables)[0] + 1e-300

        weights = self.damage / own(1.0) / (self.damage.sum() or 1)
        return lambda factor: float(weights @ own(factor)) or 1.0


@dataclass(frozen=True, eq=False)
class Peaks:
    """The peaks of some cycles: their samples, distances s, directions u and lives."""

    samples: Indices
    s: Floats
    u: Floats
    lives: Floats  # on the straight lines


@dataclass(frozen=True, eq=False)
class Probe:
    problem: Problem
    picks: DamagePicks
    worst: int  # the most damaging segment

    def stresses(self, samples: Any) -> list[Floats]:
        """σx, σy and τxy about the static level."""
        path = self.problem.path
        pairs = zip(path.components, path.offset, strict=True)
        return [values[samples % path.samples] - level for values, level in pairs]

    def spread(self, count: int) -> Indices:
        """Segments from all over the record. At random: a stride could fall in step with it."""
        segments = max(self.problem.path.segments, 1)
        if segments <= count:
            return np.arange(segments)
        return np.random.default_rng(0).integers(segments, size=count)

    def _peaks(self, segments: Indices) -> Peaks:
        record = self.problem.record
        reach = max(record.samples / record.cycles / 4, 0.51)
        around = np.floor(segments[:, None] + 1 + reach * _WINDOW).astype(np.int64)
        s, u = polar(*principal(*self.stresses(around)))
        top = np.arange(len(segments)), s.argmax(axis=1)
        s, u = np.maximum(s[top], 1e-30), u[top]
        lives = np.exp(np.minimum(self.problem.law.log_life(s, u), 200))
        return Peaks(around[top] % record.samples, s, u, lives)

    def slopes(self, material: Material) -> Slopes:
        """Those of the lines which the highest cycles load."""
        lives = self.typical.lives
        return Slopes.along(
            material, self.problem.law.lines, self.typical.u[lives <= 100 * lives.min()]
        )

    @cached_property
    def damaging(self) -> Peaks:
        """One for each of the picks."""
        return self._peaks(self.picks.segments)

    @cached_property
    def typical(self) -> Peaks:
        """From all over the record, with the most damaging last."""
        return self._peaks(np.append(self.spread(_AT_RANDOM), self.worst))
