"""Fitting IDD's factors and Walker's γ to a series, and testing the fit on each test left out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.progress import Monitor

RANGES = {"f_c": (0.5, 12.0), "f_tau": (0.5, 12.0), "walker_gamma": (0.2, 1.0)}
_COARSE = {"f_c": 8, "f_tau": 8, "walker_gamma": 5}
_FINE = {1: 321, 2: 161, 3: 49}  # by how many are fitted
_LEAST_SCATTER = 0.1  # of ln life: real tests never repeat better, so a closer fit proves no more
_WIDEST_INTERVAL = {"f_c": np.log(3), "f_tau": np.log(3), "walker_gamma": 0.3}
Life = Callable[[int, dict[str, float]], float]  # of a test, with these constants


@dataclass(frozen=True, eq=False)
class Calibration:
    factors: dict[str, float]  # only those that the lives depend on
    lives: Floats
    left_out: Floats  # each test's life by a fit to the others
    undetermined: list[str]


def _grid(name: str, count: int) -> Floats:
    """γ as it is, and the factors' logarithms: ln life is nearly straight in those."""
    ends = RANGES[name] if name == "walker_gamma" else np.log(RANGES[name])
    return np.linspace(ends[0], ends[1], count)


def _value(name: str, place: float) -> float:
    return float(place if name == "walker_gamma" else np.exp(place))


def _log_lives(life: Life, tests: int, names: Sequence[str], monitor: Monitor) -> Floats:
    """[test, *names] on the fine grid. The surface is smooth, so a spline fills it in."""
    from scipy.interpolate import CubicSpline

    grids = [_grid(name, _COARSE[name]) for name in names]
    table = np.empty((tests, *map(len, grids)))
    for test, *nodes in np.ndindex(table.shape):
        monitor.report(test / tests)
        constants = {n: _value(n, grid[i]) for n, grid, i in zip(names, grids, nodes, strict=True)}
        table[test, *nodes] = np.log(life(test, constants))
    for axis, (name, grid) in enumerate(zip(names, grids, strict=True), start=1):
        table = CubicSpline(grid, table, axis=axis)(_grid(name, _FINE[len(names)]))
    return table


def calibrate(life: Life, measured: Floats, names: Sequence[str], monitor: Monitor) -> Calibration:
    lives = _log_lives(life, len(measured), names, monitor)
    squares = (lives.T - np.log(measured)).T ** 2
    total = squares.sum(axis=0)
    best = np.unravel_index(np.argmin(total), total.shape)
    left_out = [
        own.flat[np.argmin(total - square)] for own, square in zip(lives, squares, strict=True)
    ]
    variance = max(total.min() / max(len(measured) - len(names), 1), _LEAST_SCATTER**2)
    plausible = np.nonzero(total <= total.min() + 3.84 * variance)  # each one's 95 % interval
    factors, undetermined = {}, []
    for axis, name in enumerate(names):
        fine = _grid(name, _FINE[len(names)])
        if np.ptp(lives, axis=axis + 1).max() > 0.05:
            factors[name] = _value(name, fine[best[axis]])
        if np.ptp(fine[plausible[axis]]) > _WIDEST_INTERVAL[name]:
            undetermined.append(name)
    return Calibration(
        factors, np.exp([own[best] for own in lives]), np.exp(left_out), undetermined
    )
