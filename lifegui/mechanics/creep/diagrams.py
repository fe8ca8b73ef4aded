"""Durability diagrams σ*(t): the constant stress (MPa) that ruptures at time t (hours)."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats

INSTANT = 1e100  # the damage per hour that stands for rupture at once


class Diagram(ABC):
    @abstractmethod
    def g(self, t: Any) -> Any:
        """1/σ*(t)."""

    @abstractmethod
    def _rate(self, stress: Any) -> Any: ...

    def rate(self, stress: Any) -> Any:
        """1/t*(σ), for σ ≥ 0."""
        with np.errstate(over="ignore", divide="ignore"):
            return np.minimum(self._rate(np.asarray(stress, float)), INSTANT)

    def life(self, stress: float) -> float:
        rate = float(self.rate(stress))
        return math.inf if rate == 0 else 0.0 if rate == INSTANT else 1 / rate

    @property
    def kinks(self) -> Floats:
        """The times at which the diagram bends sharply."""
        return np.empty(0)

    @property
    def stress_range(self) -> tuple[float, float]:
        """Outside this range, the diagram is an extrapolation."""
        return 0.0, math.inf


@dataclass(frozen=True)
class Basquin(Diagram):
    """Eq. 31. With b = 1 it is Nikiforovski and Shemyakin's impulse, eq. 26."""

    sigma_0: float
    b: float

    def g(self, t: Any) -> Any:
        return t ** (1 / self.b) / self.sigma_0

    def _rate(self, stress: Any) -> Any:
        return (stress / self.sigma_0) ** self.b


@dataclass(frozen=True)
class Incubation(Diagram):
    """Eq. 27."""

    sigma_c: float
    t_c: float

    def g(self, t: Any) -> Any:
        return np.minimum(t / self.t_c, 1) / self.sigma_c

    def _rate(self, stress: Any) -> Any:
        return np.where(stress > self.sigma_c, stress / (self.sigma_c * self.t_c), 0.0)

    @property
    def kinks(self) -> Floats:
        return np.array([self.t_c])


@dataclass(frozen=True)
class Abel(Diagram):
    """Eq. 29."""

    sigma_c: float
    kappa: float
    alpha: float

    def g(self, t: Any) -> Any:
        return (1 + self.kappa * t ** (1 - self.alpha)) / self.sigma_c

    def _rate(self, stress: Any) -> Any:
        return (self.kappa * stress / np.maximum(self.sigma_c - stress, 0)) ** (
            1 / (1 - self.alpha)
        )


def _straight_beyond(x: Any, xs: Floats, ys: Floats) -> Any:
    """Linear interpolation that continues the first and last piece."""
    inside = np.clip(x, xs[0], xs[-1])
    slopes = np.where(
        x < xs[0], (ys[1] - ys[0]) / (xs[1] - xs[0]), (ys[-1] - ys[-2]) / (xs[-1] - xs[-2])
    )
    return np.interp(inside, xs, ys) + slopes * (x - inside)


@dataclass(frozen=True, eq=False)
class Tabulated(Diagram):
    """Points with rising time and falling stress, straight between and beyond in log-log."""

    times: Floats
    stresses: Floats

    def g(self, t: Any) -> Any:
        with np.errstate(divide="ignore", over="ignore"):
            return np.exp(-_straight_beyond(np.log(t), np.log(self.times), np.log(self.stresses)))

    def _rate(self, stress: Any) -> Any:
        return np.exp(
            -_straight_beyond(-np.log(stress), -np.log(self.stresses), np.log(self.times))
        )

    @property
    def kinks(self) -> Floats:
        return self.times

    @property
    def stress_range(self) -> tuple[float, float]:
        return float(self.stresses[-1]), float(self.stresses[0])


@dataclass(frozen=True)
class Stretched(Diagram):
    """A diagram whose every life is `factor` times another's."""

    inner: Diagram
    factor: float

    def g(self, t: Any) -> Any:
        return self.inner.g(t / self.factor)

    def _rate(self, stress: Any) -> Any:
        rate = self.inner.rate(stress)
        return np.where(rate < INSTANT, rate / self.factor, rate)

    @property
    def kinks(self) -> Floats:
        return self.inner.kinks * self.factor
