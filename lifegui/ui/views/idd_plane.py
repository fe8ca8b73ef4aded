"""The σ′–σ″ plane: the law's curves, the trajectory, its trail and its densities."""

import math
from collections.abc import Sequence

import numpy as np

from lifegui.formatting import number, power_of_ten
from lifegui.mechanics.idd.law import Law
from lifegui.mechanics.idd.trajectory import Trajectory
from lifegui.mechanics.stress import polar
from lifegui.mechanics.thinning import Thinner
from lifegui.signals.units import UnitSystem
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.colouring import ColouredCurve, DensityMap, colour_key
from lifegui.ui.plots.plot import Plot
from lifegui.ui.widgets import theme

LAYERS = {"trail": "Trail", "length": "Density of path length", "damage": "Density of damage"}
_TRAIL_CYCLES = 3
_TRAIL_DECADES = 3
_MOST_TRAIL_STEPS = 1200
_MOST_OUTLINE_POINTS = 12_000


class PrincipalPlane(Plot):
    def __init__(self, shown: UnitSystem) -> None:
        unit = shown.unit("MPa")
        super().__init__(Axis("σ′", unit), Axis("σ″", unit), equal_scale=True)
        self._shown = shown

    def draw(self, trajectory: Trajectory, given_k: Sequence[float], layer: str) -> None:
        self.caption = "Less the static level" if any(trajectory.path.offset) else ""
        self.wipe()
        self._trajectory, self._layer, self._mapped = trajectory, layer, -1
        reach = trajectory.reach
        extent = 1.25 * ((trajectory.complete and trajectory.farthest) or reach)
        self._map = DensityMap(self, (-reach, reach), (-reach, reach))
        stride = min(trajectory.steps, max(trajectory.size // 4000, 1))
        self._outlined = trajectory.complete and trajectory.size // stride <= _MOST_OUTLINE_POINTS
        if self._outlined and layer == "trail":
            outline = trajectory.first[::stride], trajectory.second[::stride]
            self.line(*outline, colour=theme.current().faint, width=1, background=True)
        self._trail = ColouredCurve(self)
        self._point = self.points([], [], colour=theme.current().text, size=11)
        self.exported["Trajectory"] = lambda: (trajectory.first, trajectory.second)
        self._draw_k_lines(given_k, extent)
        self._draw_equal_lives(trajectory.law, extent)
        self._draw_zero_areas(trajectory.law)
        self.frame((-extent, extent), (-extent, extent))

    def _draw_k_lines(self, given_k: Sequence[float], extent: float) -> None:
        far = np.array([-4, 4]) * extent
        for k in given_k:
            for x, y in [(far, k * far), (k * far, far)][: 1 if abs(k) == 1 else 2]:
                self.line(x, y, "", theme.current().muted, width=1, style="dot", background=True)
            self.note(0.97 * extent, 0.97 * k * extent, f"k = {number(k)}", anchor=(1, 1))

    def _draw_equal_lives(self, law: Law, extent: float) -> None:
        colour = theme.current().colour(2)
        trajectory = self._trajectory
        s, u = np.array([0.8 * extent]), np.array([0.5])
        if trajectory.complete and trajectory.farthest:
            drawn = Thinner(trajectory.delta_damage).indices(0, trajectory.size)
            s, u = polar(
                trajectory.first[drawn].astype(float), trajectory.second[drawn].astype(float)
            )
        shortest = law.log_life(np.maximum(s, 1e-3 * extent), u).min() / math.log(10)
        first = min(max(math.floor(shortest), 0), 200)
        for index, decade in enumerate(range(first, first + 4)):
            x, y = law.equal_life_curve(10.0**decade)
            self.line(x, y, "", colour, width=1, style="dash", background=True)
            angle = math.radians(62 + 14 * (index % 2))
            s = law.radius(10.0**decade, polar(math.cos(angle), math.sin(angle))[1])
            self.note(-s * math.cos(angle), -s * math.sin(angle), power_of_ten(decade), colour)
        self.key("equal life, cycles", colour, "╍╍")

    def _draw_zero_areas(self, law: Law) -> None:
        n_r, *others = law.zero_lives
        if math.isfinite(n_r):
            self.area(*law.equal_life_curve(n_r), "zero area", theme.current().colour(2), 0.16)
        for name, life, colour in zip(("n_c", "n_τ"), others, (3, 4), strict=True):
            if life != n_r:
                outline = law.equal_life_curve(life)
                self.line(
                    *outline, name, theme.current().colour(colour), width=1.3, background=True
                )

    def _update_map(self) -> None:
        trajectory = self._trajectory
        self._mapped = trajectory.filled
        if self._layer == "trail":
            most = trajectory.largest_delta
            colour_key(
                self, "ΔD, log", f"≤ {number(most / 10**_TRAIL_DECADES, 2)}", number(most, 2)
            )
            if not self._outlined:
                self._map.set(trajectory.length_density, theme.current().window)
        elif self._layer == "length":
            self._map.set(trajectory.length_density)
            longest = self._shown.text(float(trajectory.length_density.max()), "MPa")
            colour_key(self, "Path length per cell", "0", longest)
        else:
            self._map.set(trajectory.damage_density)
            colour_key(self, "Damage per cell", "0", number(trajectory.damage_density.max(), 2))

    def show_point(self, index: int) -> None:
        trajectory = self._trajectory
        if trajectory.filled != self._mapped:
            self._update_map()
        self.move_points(self._point, trajectory.first[[index]], trajectory.second[[index]])
        if self._layer != "trail":
            return
        start = max(index - _TRAIL_CYCLES * trajectory.cycle_steps, 0)
        points = np.arange(index, start - 1, -max((index - start) // _MOST_TRAIL_STEPS, 1))[::-1]
        per_step = np.diff(trajectory.damage[points]) / np.diff(points)
        share = np.maximum(per_step / (trajectory.largest_delta or 1), 1e-30)
        level = 1 + np.log10(share) / _TRAIL_DECADES
        self._trail.set(trajectory.first[points], trajectory.second[points], level)
