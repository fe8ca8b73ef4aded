"""The trajectory as it is drawn: σ′, σ″, Δτ and D at every step, filled in chunk by chunk."""

from functools import cached_property

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices
from lifegui.mechanics.idd.law import Law
from lifegui.mechanics.idd.path import LoadPath
from lifegui.mechanics.thinning import extremes

DENSITY_CELLS = 128
MOST_DRAWN_STEPS = 12_000


class Trajectory:
    """One thread extends it while another reads the first `filled` points.

    Step i runs from point i to point i + 1. `reach` is the half-width of the density maps in MPa,
    and `cycle` the samples in a typical cycle of the load.
    """

    def __init__(self, path: LoadPath, law: Law, steps: int, reach: float, cycle: float) -> None:
        self.path, self.law, self.steps, self.reach = path, law, steps, reach
        self.size = max(path.segments, 0) * steps + 1
        self.cycle_steps = int(np.clip(cycle * steps, 1, self.size))
        self.first, self.second, self.delta_tau = np.zeros((3, self.size), np.float32)
        self.delta_damage, self.damage = np.zeros((2, self.size))
        self.length_density, self.damage_density = np.zeros((2, DENSITY_CELLS, DENSITY_CELLS))
        self.largest_delta = self.farthest = 0.0
        self.filled = 0
        self._direction = np.array([1.0, 0.0])

    @property
    def complete(self) -> bool:
        return self.filled == self.size

    @property
    def may_turn(self) -> bool:
        """False once it is known that the principal axes stay as they are."""
        if not self.complete:
            return True
        stride = self.size // 100_000 + 1
        return bool(np.abs(self.delta_tau[::stride]).max() > 1e-3 * self.reach / self.cycle_steps)

    def _signed_radius(self, radius_parts: Floats) -> Floats:
        """Mohr's radius, changing sign as the path passes through zero, so σ′ keeps its axis."""
        radius = np.hypot(*radius_parts.T)
        moving = np.flatnonzero(radius > 1e-6 * self.reach)
        if len(moving):
            chain = np.vstack([self._direction, radius_parts[moving]])
            flips = np.einsum("ij,ij->i", chain[1:], chain[:-1]) < 0
            signs = np.where(np.cumsum(flips) % 2, -1.0, 1.0)
            radius[moving] *= signs
            self._direction = chain[-1] * signs[-1]
        return np.asarray(radius)

    def extend(self, start: int, delta_damage: Floats) -> None:
        """Add the segments from `start` on, given their ΔD per step."""
        points = self.path.points(start, start + len(delta_damage) // self.steps, self.steps)
        centre, radius = points[:, 0], self._signed_radius(points[:, 1:])
        first, second = centre + radius, centre - radius
        a, t = ((points[1:] + points[:-1]) / 2)[:, 1:].T
        da, dt = np.diff(points[:, 1:], axis=0).T
        delta_tau = (a * dt - t * da) / np.maximum(np.hypot(a, t), 1e-6 * self.reach)

        begin = start * self.steps
        end = begin + len(points)
        self.first[begin:end], self.second[begin:end] = first, second
        self.delta_tau[begin + 1 : end] = delta_tau
        self.delta_tau[0] = self.delta_tau[1]  # so that the curve does not start with a jump
        self.delta_damage[begin + 1 : end] = delta_damage
        self.damage[begin + 1 : end] = self.damage[begin] + np.cumsum(delta_damage, dtype=float)
        self.largest_delta = max(self.largest_delta, float(delta_damage.max()))
        self.farthest = max(self.farthest, float((np.abs(centre) + np.abs(radius)).max()))

        length = np.sqrt(np.diff(first) ** 2 + np.diff(second) ** 2 + delta_tau**2)
        self._add_to_densities(first, second, length, delta_damage)
        if end == self.size:
            _ = self.telling_steps  # slow for a long record, so not left to the window's thread
        self.filled = end

    def _add_to_densities(
        self, first: Floats, second: Floats, length: Floats, damage: Floats
    ) -> None:
        # A step is spread along its chord, in as many parts as the record's size allows.
        parts = int(np.clip(2_000_000 // self.size, 1, 8))
        for share in (np.arange(parts) + 0.5) / parts:
            row, column = (
                np.clip(
                    ((values[:-1] + share * np.diff(values)) / self.reach + 1) * DENSITY_CELLS / 2,
                    0,
                    DENSITY_CELLS - 1,
                ).astype(int)
                for values in (first, second)
            )
            for density, weights in ((self.length_density, length), (self.damage_density, damage)):
                sums = np.bincount(row * DENSITY_CELLS + column, weights, density.size)
                density += sums.reshape(density.shape) / parts

    def worst_stretch(self, width: int) -> tuple[int, int]:
        """The first and last point of the `width` steps that do the most damage."""
        damage = self.damage[: max(self.filled, 1)]
        width = min(width, len(damage) - 1)
        start = int(np.argmax(damage[width:] - damage[: len(damage) - width]))
        return start, start + width

    def component(self, index: int) -> Floats:
        """σx, σy or τxy at every point, with the static level."""
        path = self.path
        if self.steps == 1:
            values = path.components[index]
            return np.append(values, values[0]) if path.repeat else values
        c, a, t = path.points(0, path.segments, self.steps).T
        return np.asarray((c + a, c - a, t)[index] + path.offset[index])

    @cached_property
    def telling_steps(self) -> tuple[Indices, Indices]:
        """The ends of enough steps to show the whole path, and all the worst of it."""
        most = MOST_DRAWN_STEPS
        stride = min(self.steps, max(self.size // most, 1))
        if self.size // stride <= most:
            points = np.arange(0, self.size, stride)
            return points[:-1], points[1:]
        run = min(self.cycle_steps, most // 20)
        starts = np.linspace(1, self.size - run, most // 2 // run).astype(int)
        # The worst are sought among the worst of each block, which is quicker than a sort.
        candidates = extremes(self.delta_damage, max(self.size // (20 * most), 1))
        worst = candidates[np.argsort(self.delta_damage[candidates])[-most:]]
        stops = np.union1d(starts[:, None] + np.arange(run), worst[worst > 0])
        return stops - 1, stops
