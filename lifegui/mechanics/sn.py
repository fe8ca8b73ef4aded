"""S-N lines for proportional plane stress."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Line:
    """s^m·N = A along the ray σ″ = k·σ′, through (`stress`, `cycles`), tested at `ratio`.

    `stress` is the cycle's maximum of the larger principal stress, in MPa.
    """

    k: float
    stress: float
    cycles: float
    m: float
    ratio: float = -1.0

    @property
    def u(self) -> float:
        return (1 + self.k) ** 2 / (2 * (1 + self.k**2))

    @property
    def log_a(self) -> float:
        return self.m * math.log(self.stress * math.hypot(1, self.k)) + math.log(self.cycles)

    @property
    def i_star(self) -> float:
        """The corrective of Stefanov's eq. 6 that returns the line at its own stress ratio."""
        return 2 * (1 - math.copysign(math.pow(abs(self.ratio), self.m), self.ratio))

    def damage(self, stress: Any) -> Any:
        """1/N for a cycle whose maximum is `stress`."""
        return (np.asarray(stress, float) / self.stress) ** self.m / self.cycles

    def times(self, factor: float) -> "Line":
        """The line with every stress multiplied."""
        return replace(self, stress=self.stress * factor)


def _mises_factor(k: float) -> float:
    return math.sqrt(1 - k + k * k)


def line_by_mises(lines: Sequence[Line], k: float) -> Line:
    """A line for `k`, from the given line of smallest |k| (of two, the negative)."""
    model = min(lines, key=lambda line: (abs(line.k), line.k))
    return replace(model, k=k, stress=model.stress * _mises_factor(model.k) / _mises_factor(k))


def tension_line(lines: Sequence[Line]) -> Line:
    """The k = 0 line, which von Mises leaves as it is when it is given."""
    return line_by_mises(lines, 0.0)


def completed(lines: Sequence[Line]) -> tuple[Line, ...]:
    """The lines in order of k, with those at k = −1 and +1 supplied where they are missing."""
    given = {line.k for line in lines}
    supplied = [line_by_mises(lines, k) for k in (-1.0, 1.0) if k not in given]
    return tuple(sorted([*lines, *supplied], key=lambda line: line.k))
