"""The risk of a part with several critical locations, against time."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.envelope import LINEAR, Envelope, sides, total_damage
from lifegui.mechanics.load_factor import factor_for_unity


def any_of(risks: Floats) -> Floats:
    """1 − Π(1 − Rᵢ) over the last axis, without losing small risks to rounding."""
    with np.errstate(divide="ignore"):
        return np.asarray(0.0 - np.expm1(np.log1p(-risks).sum(axis=-1)))


@dataclass(frozen=True)
class Scatter:
    """π = median·exp(−δ·Ω), with the Ω standard normal and correlated (eqs. 12 and 16)."""

    delta_f: float
    delta_c: float
    correlation: float = 0.0
    envelope: Envelope = LINEAR

    @cached_property
    def _geometry(self) -> Any:
        from lifegui.mechanics.risk.kernel import Geometry

        d_f, d_c, r = self.delta_f, self.delta_c, self.correlation
        width = math.sqrt((d_f - d_c) ** 2 + 2 * (1 - r) * d_f * d_c)
        per_z_creep = (r * d_f - d_c) * d_c / width if width else 0.0
        spread = d_f * d_c * math.sqrt(1 - r * r) / width if width else d_c
        corners = np.array([f / c for f, c in self.envelope[1:-1]], float)
        return Geometry(
            per_z_creep + width, per_z_creep, float(spread), corners, sides(self.envelope)
        )

    def risk(self, medians: Any, only: int = -1) -> Floats:
        """That any location fails, on one draw. `medians` is [case, location, (fatigue, creep)]."""
        from lifegui.mechanics.risk.kernel import failure_probability

        return failure_probability(np.array(medians, float, order="C"), self._geometry, only)

    def sample(self, fatigue: float, creep: float, count: int) -> tuple[Floats, Floats]:
        """Seeded random damages, for a picture."""
        first, second = np.random.default_rng(0).normal(size=(2, count))
        other = self.correlation * first + math.sqrt(1 - self.correlation**2) * second
        return fatigue * np.exp(self.delta_f * first), creep * np.exp(self.delta_c * other)


@dataclass(frozen=True, eq=False)
class System:
    """`per_period` and `used` have a row of median (fatigue, creep) damage for each location."""

    per_period: Floats
    used: Floats
    scatter: Scatter
    shares_one_draw: bool = False

    def medians(self, periods: Any) -> Floats:
        return np.asarray(self.used + np.multiply.outer(np.atleast_1d(periods), self.per_period))

    def by_location(self, medians: Floats) -> Floats:
        return self.scatter.risk(medians.reshape(-1, 1, 2)).reshape(medians.shape[:2])

    def combined(self, medians: Floats) -> Floats:
        if self.shares_one_draw:
            return self.scatter.risk(medians)
        return any_of(self.by_location(medians))

    def risk(self, periods: Any) -> Floats:
        """R(t). Rounding in the quadrature is not allowed to make it fall."""
        distinct, back = np.unique(periods, return_inverse=True)
        return np.maximum.accumulate(self.combined(self.medians(distinct)))[back]

    def shares(self, periods: float) -> Floats:
        """Each location's part: of the hazard, or on one draw, of being the first to fail."""
        medians = self.medians(periods)
        if self.shares_one_draw:
            parts = np.concatenate([self.scatter.risk(medians, i) for i in range(len(self.used))])
        else:
            parts = -np.log1p(-np.minimum(self.by_location(medians)[0], 1 - 1e-16))
        return np.asarray(parts / (parts.sum() or 1))

    def damage_below(self, levels: Floats, periods: float) -> Floats:
        """P(π < p), eq. 19, for the worst of the locations' total damages."""
        return 1 - self.combined(self.medians(periods) / levels[:, None, None])

    def life_at(self, risk: float) -> float:
        """The number of periods at which R reaches `risk`."""
        if self.risk([0.0])[0] >= risk:
            return 0.0
        fatigue, creep = self.per_period.T
        fastest = float(total_damage(fatigue, creep, self.scatter.envelope).max())
        if not fastest:
            return math.inf
        return factor_for_unity(lambda share: self.risk([share / fastest])[0] / risk, 4) / fastest

    def next_interval(self, periods: float, interval: float) -> float:
        """The risk of failure within `interval`, given survival so far."""
        now, later = self.risk([periods, periods + interval])
        # Below 10⁻⁴, the chance of survival is too close to the quadrature's error to divide by.
        return float((later - now) / (1 - now)) if now < 1 - 1e-4 else 1.0
