"""Findley's criterion on counted shear cycles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from lifegui.mechanics.arrays import Components, Floats
from lifegui.mechanics.mean_stress import MeanStressRule
from lifegui.mechanics.rainflow.counting import Cycles, Residue, count_both_ways, count_cycles
from lifegui.mechanics.rainflow.miner import Knee, Tally
from lifegui.mechanics.rainflow.signals import normal_peaks, normal_stress, shear_and_normal
from lifegui.mechanics.sn import Line, completed, tension_line

LEAST_RATIO, MOST_RATIO = 1.02, 2.0  # of the tension line to the torsion line
_TRIED = 8192


def strength_ratio(tension: Line, torsion: Line, cycles: float) -> float:
    f, t = (line.stress * (line.cycles / cycles) ** (1 / line.m) for line in (tension, torsion))
    return float(f / t)


def _reversed_line(line: Line, q: float, credit: bool) -> Line:
    """The tension or torsion line for which the worst plane returns this one's test point."""
    q, amplitude = min(max(q, LEAST_RATIO), MOST_RATIO), line.stress * (1 - line.ratio) / 2
    shear = 2 * math.sqrt(q - 1) * amplitude
    if line.k:
        stress = math.hypot(shear, (2 - q) * line.stress * max(1, -line.ratio)) / q
    else:
        normal = (2 - q) * (line.stress if credit else max(line.stress, amplitude))
        stress = (normal + math.hypot(shear, normal)) / 2
    return replace(line, stress=stress, ratio=-1.0)


def findley_lines(given: Sequence[Line], credit: bool) -> tuple[Line, Line]:
    """The reversed tension and torsion lines. Each depends on the other, through their ratio."""
    lines = [MeanStressRule().reversed_line(line) for line in given]
    unsettled = [i for i, line in enumerate(given) if line.k in (0, -1) and line.ratio != -1]
    for _ in range(120 if unsettled else 0):
        pair = tension_line(lines), completed(lines)[0]
        for i in unsettled:
            wanted = _reversed_line(given[i], strength_ratio(*pair, given[i].cycles), credit)
            lines[i] = lines[i].times((wanted.stress / lines[i].stress) ** 0.2)  # or it oscillates
    return tension_line(lines), completed(lines)[0]


@dataclass(frozen=True, eq=False)
class Findley:
    """Without `credit`, a compressive mean of the normal stress is taken as zero."""

    components: Components
    tension: Line
    torsion: Line
    knee: Knee
    residue: Residue
    credit: bool

    def _damaged(self, cycles: Tally, normal: Floats) -> Tally:
        from lifegui.mechanics.rainflow.findley_kernel import findley_damage

        tension, torsion = (
            (math.log(x.stress) + math.log(x.cycles) / x.m, float(x.m))
            for x in (self.tension, self.torsion)
        )
        return cycles.damaged(findley_damage(cycles.range / 2, normal, tension, torsion), self.knee)

    def _one_way(self, cycles: Cycles, normal: Floats) -> Tally:
        lowest, highest = cycles.extremes(normal)
        if not self.credit:
            highest = np.maximum(highest, (highest - lowest) / 2)
        return self._damaged(Tally.of(cycles), highest)

    def upright(self, angle: float) -> tuple[Tally, float]:
        """The in-surface shear, on the plane normal to the surface; and that plane's tilt.

        A small cycle closes after it in one direction of time and before it in the other, under
        another normal stress. The worse direction is kept.
        """
        shear, normal = shear_and_normal(self.components, angle)
        forward, back = (self._one_way(way, normal) for way in count_both_ways(shear, self.residue))
        if back.total <= forward.total * (1 + 1e-9):
            return forward, 90.0
        return replace(back, start=len(shear) - 1 - back.end, end=len(shear) - 1 - back.start), 90.0

    def inclined(self, angle: float, with_places: bool = True) -> tuple[Tally, float]:
        """The dip shear, at the worst tilt. Tilting only scales the signal, so one count serves."""
        signal = (normal_stress if with_places else normal_peaks)(self.components, angle)
        cycles = Tally.of(count_cycles(signal, self.residue))
        highest = (cycles.mean if self.credit else np.maximum(cycles.mean, 0)) + cycles.range / 2

        best = self._worst_tilt(cycles, highest)
        return self._tilted(cycles, highest, best), best

    def _tilted(self, cycles: Tally, highest: Floats, tilt: float) -> Tally:
        sin, cos = math.sin(math.radians(tilt)), math.cos(math.radians(tilt))
        dip = replace(cycles, range=cycles.range * (sin * cos), mean=cycles.mean * (sin * cos))
        return self._damaged(dip, highest * (sin * sin))

    def _worst_tilt(self, cycles: Tally, highest: Floats) -> float:
        """Of a long list, a few thousand cycles are tried that stand for all of its damage."""
        if len(highest) > 4 * _TRIED:
            straight = replace(self, knee=replace(self.knee, rule="continued"))
            weight = sum(straight._tilted(cycles, highest, tilt).damage for tilt in (45.0, 70.0))
            sums = np.cumsum(weight)
            wanted = (np.arange(_TRIED) + 0.5) * (sums[-1] / _TRIED)
            kept, times = np.unique(np.searchsorted(sums, wanted), return_counts=True)
            count = (
                cycles.count[kept] * times * (sums[-1] / _TRIED) / (np.take(weight, kept) + 1e-300)
            )
            cycles = replace(cycles, range=cycles.range[kept], mean=cycles.mean[kept], count=count)
            highest = highest[kept]
        total = cache(lambda tilt: self._tilted(cycles, highest, tilt).total)
        best = max((35.0, 50.0, 65.0, 80.0), key=total)
        for step in (7.5, 4.0, 2.0, 1.0, 0.5):
            best = max(best, best - step, min(best + step, 89.5), key=total)
        return best
