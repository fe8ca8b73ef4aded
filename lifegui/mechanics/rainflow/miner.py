"""The damage of counted cycles on an S-N line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.rainflow.counting import Cycles

BelowKnee = Literal["continued", "cutoff", "haibach"]
STATIC_FAILURE = 1e30  # the damage of a cycle whose mean reaches the ultimate strength


@dataclass(frozen=True)
class Knee:
    """What becomes of a line of slope m beyond `cycles`."""

    rule: BelowKnee
    cycles: float
    m: float

    def applied(self, damage: Floats) -> Floats:
        """From a cycle's damage on the straight line to its damage on the bent one."""
        if self.rule == "continued":
            return damage
        share = np.minimum(damage * self.cycles, 1)
        if self.rule == "cutoff":
            return np.where(share >= 1 - 1e-9, damage, 0.0)
        return np.asarray(
            damage * np.maximum(share, 1e-300) ** (1 - 1 / self.m)
        )  # Haibach's slope 2m − 1


@dataclass(frozen=True, eq=False)
class Tally:
    """Counted cycles. `severity` is a cycle's 1/N, and `damage` what it adds to a repetition.

    Cycles of several projections each have the index of theirs, whose unit stress is in `axes`.
    """

    range: Floats
    mean: Floats
    count: Floats
    start: Indices
    end: Indices
    severity: Floats
    damage: Floats
    projection: Indices | None = None
    axes: Floats | None = None

    @classmethod
    def of(cls, cycles: Cycles) -> "Tally":
        none = np.zeros(len(cycles.count))
        return cls(cycles.range, cycles.mean, cycles.count, cycles.start, cycles.end, none, none)

    @classmethod
    def joined(cls, parts: Sequence["Tally"], axes: Floats) -> "Tally":
        columns: Any = {
            key: np.concatenate([getattr(part, key) for part in parts])
            for key in ("range", "mean", "count", "start", "end", "severity", "damage")
        }
        index = np.repeat(np.arange(len(parts)), [len(part.count) for part in parts])
        return cls(**columns, projection=index, axes=axes)

    def damaged(self, straight: Floats, knee: Knee, weight: float = 1.0) -> "Tally":
        """From each cycle's 1/N on the straight line."""
        with np.errstate(over="ignore"):
            severity = np.minimum(knee.applied(straight), STATIC_FAILURE)
        return replace(self, severity=severity, damage=severity * self.count * weight)

    @property
    def total(self) -> float:
        return float(self.damage.sum())

    @property
    def breaks(self) -> bool:
        return bool(self.severity.max(initial=0) >= STATIC_FAILURE)

    @property
    def life(self) -> float:
        return 0.0 if self.breaks else 1 / self.total if self.total else math.inf
