"""The normalised equivalent stress Λ (eqs. 21 to 25), as a function of time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.creep.diagrams import Diagram
from lifegui.mechanics.creep.programme import Programme, along, bisect_until
from lifegui.mechanics.progress import SILENT, Monitor, in_order

_CHUNK = 1 << 14


@dataclass(frozen=True)
class Resolution:
    spacing: float  # ln of the ratio of neighbouring lags; Λ errs by about its square over 8
    nearest: float


ROUGH, GOOD, FINE = Resolution(0.2, 0.1), Resolution(0.02, 1e-3), Resolution(0.005, 1e-4)


def _pieces(time: Floats, stress: Floats, beta: float) -> Floats:
    """The kernel's table of stress^β, for a stress ≥ 0."""

    def power(segment: Indices, share: Floats) -> Any:
        return np.maximum(along(stress, segment, share), 0) ** beta

    def is_quadratic(segment: Indices, start: Floats, stop: Floats) -> Any:
        if beta in (1, 2):
            return np.ones(len(segment), bool)
        f = [power(segment, start + third * (stop - start) / 3) for third in range(4)]
        error = np.abs(f[3] - 3 * f[2] + 3 * f[1] - f[0]) / 4 * np.sqrt(stop - start)
        return error <= 3e-5 * np.maximum(stress[segment], stress[segment + 1]) ** beta

    segment, start, stop = bisect_until(np.flatnonzero(np.diff(time) > 0), is_quadratic, 16)
    begins = np.append(along(time, segment, start), time[-1])
    lengths = np.diff(begins)
    left, middle, right = (power(segment, share) for share in (start, (start + stop) / 2, stop))
    bulge = 4 * (middle - (left + right) / 2)
    table = np.zeros((len(begins), 6))
    table[:, 0] = begins
    table[:-1, 1] = 1 / np.where(lengths > 0, lengths, 1.0)
    table[1:, 2] = np.cumsum(lengths * ((left + right) / 2 + bulge / 6))
    table[:-1, 3:] = np.column_stack([left, right - left + bulge, -bulge])
    table[-1, 3] = stress[-1] ** beta
    return table


@dataclass(frozen=True)
class Rule:
    """Σ wₙ·Λ_βₙ. Without a diagram for compression, it counts like tension."""

    tension: Diagram
    betas: Sequence[float] = (1.0,)
    weights: Sequence[float] = (1.0,)
    compression: Diagram | None = None

    def diagram_for(self, stress: float) -> Diagram:
        return self.compression if stress < 0 and self.compression else self.tension


class Nes:
    """Λ under one programme. A time past the programme's end sees its last stress held."""

    def __init__(self, programme: Programme, rule: Rule) -> None:
        self.programme, self.rule = programme, rule
        self.scale = float(np.abs(programme.stress).max()) or 1.0  # keeps σ^β from overflowing
        stress = programme.stress / self.scale
        parts = [(rule.tension, np.abs(stress))]
        if rule.compression:
            parts = [
                (rule.tension, np.maximum(stress, 0)),
                (rule.compression, np.maximum(-stress, 0)),
            ]
        self._terms = [
            (
                beta,
                weight,
                [(diagram, _pieces(programme.time, part, beta)) for diagram, part in parts],
            )
            for beta, weight in zip(rule.betas, rule.weights, strict=True)
            if weight > 0
        ]
        self.resolution = FINE if len(programme.time) < 200 else GOOD

    def hold(self, stress: float) -> None:
        """Change the tension that follows the programme."""
        for beta, _, parts in self._terms:
            for side, (_, pieces) in enumerate(parts):
                pieces[-1, 3] = 0.0 if side else min(stress / self.scale, 1e6) ** beta

    def _lags(
        self, diagram: Diagram, beta: float, times: Floats, oldest: float, spacing: float
    ) -> Floats:
        steepness = math.log(diagram.g(oldest * 1.1) / diagram.g(oldest)) / math.log(1.1)
        spacing /= math.sqrt(max(beta * steepness, 1))
        first, last = math.log(times[times > 0].min(initial=oldest) * 1e-11), math.log(oldest)
        lattice = np.arange(math.floor(first / spacing), math.ceil(last / spacing) + 2) * spacing
        return np.union1d(np.exp(lattice), diagram.kinks[diagram.kinks < 2 * oldest])

    def at(
        self,
        times: Any,
        repeats: Any = 0,
        resolution: Resolution | None = None,
        monitor: Monitor = SILENT,
    ) -> Floats:
        """Λ just before each time, counted from the end of `repeats` whole programmes."""
        from lifegui.mechanics.creep.memory_kernel import remembered

        resolution = resolution or self.resolution
        times, repeats = (np.array(v, float) for v in np.broadcast_arrays(times, repeats))
        oldest = max(float((times + repeats * self.programme.duration).max()), 1e-200)

        def work(start: int) -> Floats:
            chunk = slice(start, start + _CHUNK)
            total = np.zeros(len(times[chunk]))
            for beta, weight, parts in self._terms:
                unit = max(float(diagram.g(oldest)) for diagram, _ in parts)
                power = np.zeros(len(total))
                for diagram, pieces in parts:
                    lags = self._lags(diagram, beta, times[chunk], oldest, resolution.spacing)
                    memory = (diagram.g(lags) / unit) ** beta
                    power += remembered(
                        pieces, times[chunk], repeats[chunk], lags, memory, resolution.nearest
                    )
                total += weight * unit * self.scale * power ** (1 / beta)
            return total

        return np.concatenate(list(in_order(work, range(0, len(times), _CHUNK), monitor)))

    def with_diagram(self, tension: Diagram) -> "Nes":
        return Nes(self.programme, replace(self.rule, tension=tension))
