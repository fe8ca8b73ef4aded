"""Cyclic stress-strain and strain-life curves over temperature. MPa, °C, strain as a fraction."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats


def solve_two_powers(a: Any, p: Any, b: Any, q: Any, target: Any) -> Any:
    """The x at which exp(a + p·x) + exp(b + q·x) = target, for p and q of one sign.

    The logarithm of the sum is convex, so Newton's method converges from outside.
    """
    log_target = np.log(target)
    alone = (log_target - a) / p, (log_target - b) / q
    x = np.where(np.asarray(p) > 0, np.minimum(*alone), np.maximum(*alone))
    for _ in range(40):
        total = np.logaddexp(a + p * x, b + q * x)
        share = np.exp(a + p * x - total)
        step = (total - log_target) / (share * p + (1 - share) * q)
        x = x - step
        if np.abs(step).max(initial=0) < 1e-9:
            break
    return x


@dataclass(frozen=True, eq=False)
class ByTemperature:
    """Rows of a temperature and its constants: linear between rows, level beyond them."""

    rows: Floats

    def at(self, temperature: Any) -> list[Any]:
        return [np.interp(temperature, self.rows[:, 0], column) for column in self.rows.T[1:]]


class CyclicCurve(ByTemperature):
    """Ramberg-Osgood, eq. 1. The constants are E, K′ and n′; arguments are not negative."""

    def modulus(self, temperature: Any) -> Any:
        return np.interp(temperature, self.rows[:, 0], self.rows[:, 1])

    def strain(self, stress: Any, temperature: Any) -> Any:
        e, k, n = self.at(temperature)
        return stress / e + np.exp(np.minimum(np.log(np.maximum(stress, 1e-300) / k) / n, 30))

    def _solve(self, extra_power: int, target: Any, temperature: Any) -> Any:
        """The stress at which σ^extra_power·ε equals `target`."""
        e, k, n = self.at(temperature)
        a, b = -np.log(e), -np.log(k) / n
        log_stress = solve_two_powers(
            a, 1 + extra_power, b, 1 / n + extra_power, np.maximum(target, 1e-300)
        )
        return np.where(target > 0, np.exp(log_stress), 0.0)

    def stress(self, strain: Any, temperature: Any) -> Any:
        return self._solve(0, strain, temperature)

    def neuber_stress(self, elastic: Any, temperature: Any) -> Any:
        """Neuber's rule: σ·ε = S²/E."""
        return self._solve(1, elastic**2 / self.modulus(temperature), temperature)

    def neuber_strain(self, elastic: Any, temperature: Any) -> Any:
        return self.strain(self.neuber_stress(elastic, temperature), temperature)


class StrainLife(ByTemperature):
    """The constants are σf′, b, εf′ and c. Both methods give the damage of one cycle."""

    def by_swt(
        self, amplitude: Floats, stress_max: Floats, modulus: Floats, temperature: Floats
    ) -> Any:
        """σ_max·ε_a·E = σf′²·(2N)^2b + σf′·εf′·E·(2N)^(b+c)"""
        sigma_f, b, eps_f, c = self.at(temperature)
        target = stress_max * amplitude * modulus
        a_1, a_2 = 2 * np.log(sigma_f), np.log(sigma_f * eps_f * modulus)
        log_reversals = solve_two_powers(a_1, 2 * b, a_2, b + c, np.maximum(target, 1e-300))
        return np.where(target > 0, 2 * np.exp(-np.maximum(log_reversals, 0)), 0.0)

    def by_morrow(
        self, amplitude: Floats, stress_mean: Floats, modulus: Floats, temperature: Floats
    ) -> Any:
        """ε_a = (σf′ − σ_m)/E·(2N)^b + εf′·(2N)^c"""
        sigma_f, b, eps_f, c = self.at(temperature)
        elastic = np.log(np.maximum(sigma_f - stress_mean, 1e-300) / modulus)
        log_reversals = solve_two_powers(elastic, b, np.log(eps_f), c, amplitude)
        return np.where(stress_mean < sigma_f, 2 * np.exp(-np.maximum(log_reversals, 0)), 2.0)
