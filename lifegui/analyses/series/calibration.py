"""Fitting IDD's two factors to a series, and testing the fit on each test left out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifegui.analyses.idd.problem import Problem
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.idd.integral import integrate
from lifegui.mechanics.progress import Monitor

FACTOR_RANGE = (0.5, 12.0)
_COARSE, _FINE = (np.log(np.geomspace(*FACTOR_RANGE, count)) for count in (8, 161))
_LEAST_SCATTER = 0.1  # of ln life: real tests never repeat better, so a closer fit proves no more
_WIDEST_INTERVAL = np.log(3)


@dataclass(frozen=True, eq=False)
class Calibration:
    factors: dict[str, float]  # only those that the lives depend on
    lives: Floats
    left_out: Floats  # each test's life by a fit to the others
    undetermined: list[str]


def _log_lives(problems: Sequence[Problem], monitor: Monitor) -> Floats:
    """[test, f_c, f_τ] on the fine grid. The surface is smooth, so a spline fills it in."""
    from scipy.interpolate import CubicSpline

    table = np.empty((len(problems), len(_COARSE), len(_COARSE)))
    for test, c, t in np.ndindex(table.shape):
        monitor.report(test / len(problems))
        law = replace(
            problems[test].law, f_c=float(np.exp(_COARSE[c])), f_tau=float(np.exp(_COARSE[t]))
        )
        table[test, c, t] = np.log(integrate(problems[test].path, law).life)
    return np.asarray(
        CubicSpline(_COARSE, CubicSpline(_COARSE, table, axis=1)(_FINE), axis=2)(_FINE)
    )


def calibrate(problems: Sequence[Problem], measured: Floats, monitor: Monitor) -> Calibration:
    lives = _log_lives(problems, monitor)
    squares = (lives - np.log(measured)[:, None, None]) ** 2
    total = squares.sum(axis=0)
    best = np.unravel_index(np.argmin(total), total.shape)
    left_out = [
        own.flat[np.argmin(total - square)] for own, square in zip(lives, squares, strict=True)
    ]
    variance = max(total.min() / max(len(measured) - 2, 1), _LEAST_SCATTER**2)
    plausible = np.nonzero(total <= total.min() + 3.84 * variance)  # each factor's 95 % interval
    factors, undetermined = {}, []
    for axis, name in enumerate(("f_c", "f_tau")):
        if np.ptp(lives, axis=axis + 1).max() > 0.05:
            factors[name] = float(np.exp(_FINE[best[axis]]))
        if np.ptp(_FINE[plausible[axis]]) > _WIDEST_INTERVAL:
            undetermined.append(name)
    return Calibration(factors, np.exp(lives[:, best[0], best[1]]), np.exp(left_out), undetermined)
