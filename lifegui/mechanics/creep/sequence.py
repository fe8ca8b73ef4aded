"""The sequence effect: fitting the NES rule to tests, and the two-step r₁–r₂ diagram."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.creep.nes import GOOD, Nes, Rule
from lifegui.mechanics.creep.programme import Programme
from lifegui.mechanics.creep.rupture import Rupture
from lifegui.mechanics.progress import SILENT, Monitor

BETA_RANGE = (0.05, 40.0)


def log_misses(tests: Sequence[Programme], rule: Rule) -> Floats:
    """ln(predicted/measured) for tests that each ruptured at their programme's end."""
    misses = []
    for test in tests:
        nes = Nes(test, rule)
        nes.resolution = GOOD
        misses.append(math.log(min(max(Rupture(nes).time / test.duration, 1e-9), 1e9)))
    return np.array(misses)


def fit_beta(
    tests: Sequence[Programme], rule: Rule, monitor: Monitor = SILENT
) -> tuple[Rule, float]:
    """The power-type rule of least squares in log life, and how far β moves the lives at all."""
    from scipy.optimize import minimize_scalar

    def with_beta(log_beta: float) -> Rule:
        return replace(rule, betas=(math.exp(log_beta),), weights=(1.0,))

    grid, rows = np.log(np.geomspace(*BETA_RANGE, 13)), []
    for done, log_beta in enumerate(grid):
        monitor.report(done / len(grid) / 2)
        rows.append(log_misses(tests, with_beta(log_beta)))
    best = int(np.argmin(np.square(rows).sum(axis=1)))

    def cost(log_beta: float) -> float:
        monitor.report(0.5)
        return float(np.square(log_misses(tests, with_beta(log_beta))).sum())

    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": 1e-3})
    return with_beta(found.x), float(np.ptp(rows, axis=0).max())


def fit_weights(
    tests: Sequence[Programme], rule: Rule, monitor: Monitor = SILENT
) -> tuple[Rule, float]:
    """The same for the combined rule's weights, with its betas fixed."""
    from scipy.optimize import least_squares

    count = len(rule.betas)

    def with_shares(shares: Floats) -> Rule:
        """Each weight takes a share of what the earlier ones left, so they sum to 1."""
        left = np.append(1.0, np.cumprod(1 - shares))
        return replace(rule, weights=tuple((left * np.append(shares, 1.0)).tolist()))

    def misses(shares: Floats) -> Floats:
        monitor.report(0.5)
        return log_misses(tests, with_shares(shares))

    even = 1 / np.arange(count, 1, -1)
    found = least_squares(misses, even, bounds=(0, 1), diff_step=1e-2, xtol=1e-4, ftol=1e-6)
    alone = [log_misses(tests, replace(rule, weights=tuple(row))) for row in np.eye(count)]
    return with_shares(found.x), float(np.ptp(alone, axis=0).max())


def second_share(rule: Rule, first: float, second: float, r_1: Floats) -> Floats:
    """r₂ at rupture after the share r₁ of the life at stress `first` (eq. 38, for any diagram)."""
    g, life_1, life_2 = rule.tension.g, rule.tension.life(first), rule.tension.life(second)
    low, high = np.zeros((len(r_1), 1)), np.ones((len(r_1), 1))
    rows = np.arange(len(r_1))[:, None]
    for _ in range(3):
        r_2 = low + (high - low) * np.linspace(0, 1, 65)
        since, total = r_2 * life_2, r_1[:, None] * life_1 + r_2 * life_2
        nes = sum(
            weight
            * (
                (first * g(total)) ** beta
                + (second * g(since)) ** beta
                - (first * g(since)) ** beta
            )
            ** (1 / beta)
            for beta, weight in zip(rule.betas, rule.weights, strict=True)
        )
        reached = np.asarray(nes) >= 1
        above = np.where(reached[:, 1:].any(axis=1), reached[:, 1:].argmax(axis=1) + 1, 64)[:, None]
        low, high = r_2[rows, above - 1], r_2[rows, above]
    return high[:, 0]
