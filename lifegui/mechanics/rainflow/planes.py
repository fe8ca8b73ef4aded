"""The search for the most damaged plane."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifegui.mechanics.arrays import Components, Floats
from lifegui.mechanics.progress import Monitor, in_order
from lifegui.mechanics.rainflow.counting import Cycles, Residue, count_cycles
from lifegui.mechanics.rainflow.miner import Knee
from lifegui.mechanics.rainflow.signals import in_surface_shear, normal_stress
from lifegui.mechanics.sn import Line

COARSE_PLANES = 18
_HALVINGS = 5  # from 10° to 0.3°, where the life is within 0.2 % of its least


@dataclass(frozen=True, eq=False)
class Counted:
    cycles: Cycles
    damage: Floats  # of each cycle, times its count
    tilt: float = 90.0  # of the plane's normal from the surface's: 90° is a plane normal to it

    @property
    def total(self) -> float:
        return float(self.damage.sum())


def damage_by_angle(
    damage_at: Callable[[float], float], planes: int | None, monitor: Monitor
) -> dict[float, float]:
    """Evenly spaced planes; unless their number is given, the highest peaks are then refined."""
    count = planes or COARSE_PLANES
    angles = [180 * index / count for index in range(count)]
    coarse = np.array(list(in_order(damage_at, angles, monitor.part(0, 1 if planes else 0.5))))
    found = dict(zip(angles, coarse.tolist(), strict=True))
    is_peak = (
        (coarse >= np.roll(coarse, 1))
        & (coarse >= np.roll(coarse, -1))
        & (coarse > 0.3 * coarse.max())
    )
    peaks = [] if planes else sorted(np.array(angles)[is_peak].tolist(), key=found.__getitem__)[-4:]
    for halving in range(1, _HALVINGS + 1):
        step = 180 / count / 2**halving
        around = [[peak, (peak - step) % 180, (peak + step) % 180] for peak in peaks]
        fresh = sorted({angle for trio in around for angle in trio} - found.keys())
        share = monitor.part(0.5 + (halving - 1) / 2 / _HALVINGS, 0.5 + halving / 2 / _HALVINGS)
        found |= dict(zip(fresh, in_order(damage_at, fresh, share), strict=True))
        peaks = [max(trio, key=found.__getitem__) for trio in around]
    return dict(sorted(found.items()))


@dataclass(frozen=True, eq=False)
class Findley:
    components: Components
    tension: Line
    torsion: Line
    knee: Knee
    residue: Residue

    def _damage(self, cycles: Cycles, shear: Floats, normal: Floats) -> Floats:
        from lifegui.mechanics.rainflow.findley_kernel import findley_damage

        tension, torsion = (
            (math.log(x.stress) + math.log(x.cycles) / x.m, float(x.m))
            for x in (self.tension, self.torsion)
        )
        return self.knee.applied(findley_damage(shear, normal, tension, torsion)) * cycles.count

    def upright(self, angle: float) -> Counted:
        """The in-surface shear, on the plane normal to the surface."""
        cycles = count_cycles(in_surface_shear(self.components, angle), self.residue)
        normal = cycles.maxima(normal_stress(self.components, angle))
        return Counted(cycles, self._damage(cycles, cycles.range / 2, normal))

    def inclined(self, angle: float) -> Counted:
        """The dip shear, at the worst tilt. Tilting only scales the signal, so one count serves."""
        cycles = count_cycles(normal_stress(self.components, angle), self.residue)
        amplitude, highest = cycles.range / 2, cycles.mean + cycles.range / 2

        def at(tilt: float) -> Counted:
            sin, cos = math.sin(math.radians(tilt)), math.cos(math.radians(tilt))
            return Counted(
                cycles, self._damage(cycles, amplitude * sin * cos, highest * sin * sin), tilt
            )

        best = max(map(at, (35.0, 50.0, 65.0, 80.0)), key=lambda counted: counted.total)
        for step in (7.5, 4.0, 2.0, 1.0, 0.5):
            best = max(
                best,
                at(best.tilt - step),
                at(min(best.tilt + step, 89.5)),
                key=lambda counted: counted.total,
            )
        return best
