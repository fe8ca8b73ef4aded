"""Least squares with the scatter about it."""

import math
from dataclasses import dataclass

import numpy as np

from lifegui.mechanics.arrays import Floats


@dataclass(frozen=True, eq=False)
class Regression:
    coefficients: Floats
    residuals: Floats
    scatter: float | None  # their standard deviation; None if the points fix the curve exactly
    errors: Floats  # half-widths of the coefficients' 95 % intervals


def regress(columns: Floats, y: Floats) -> Regression | None:
    """None if the tests cannot tell the coefficients apart."""
    from scipy.special import stdtrit

    scale = np.linalg.norm(columns, axis=0)
    if not scale.all() or np.linalg.matrix_rank(columns / scale, tol=1e-9) < len(scale):
        return None
    inverse = np.linalg.pinv(columns / scale) / scale[:, None]
    residuals, freedom = y - columns @ (inverse @ y), len(y) - len(scale)
    if not freedom:
        return Regression(inverse @ y, residuals, None, np.full(len(scale), np.nan))
    scatter = math.sqrt(residuals @ residuals / freedom)
    errors = stdtrit(freedom, 0.975) * scatter * np.linalg.norm(inverse, axis=1)
    return Regression(inverse @ y, residuals, scatter, errors)


def power_law(x: Floats, y: Floats) -> Regression | None:
    """ln y = c₀ + c₁·ln x, with y as the quantity that scatters."""
    return regress(np.column_stack([np.ones(len(x)), np.log(x)]), np.log(y)) if len(x) else None
