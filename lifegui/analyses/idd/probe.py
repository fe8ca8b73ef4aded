"""A few hundred places that stand for a whole record, so that checks on it cost next to nothing."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifegui.analyses.checks.survival import Slopes
from lifegui.analyses.idd.problem import Problem
from lifegui.materials.records import Material
from lifegui.mechanics.arrays import Floats, Indices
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
        from lifegui.mechanics.idd.quick_kernel import pick

        if total := float(damage.sum(dtype=float)):
            count = max(_BY_DAMAGE * len(damage) // self._all_steps, _FEWEST_PER_CHUNK)
            picked = start + pick(damage, total, count) // self._steps
            self.segments = np.append(self.segments, picked)
            self.damage = np.append(self.damage, np.full(count, total / count))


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
