"""Invariants of plane stress. Arguments are numbers or arrays, in MPa."""

from typing import Any

import numpy as np


def mohr(sigma_x: Any, sigma_y: Any, tau_xy: Any) -> tuple[Any, Any, Any]:
    """Mohr's circle: its centre c, and the two parts a and t of its radius."""
    return (sigma_x + sigma_y) / 2, (sigma_x - sigma_y) / 2, tau_xy


def principal(sigma_x: Any, sigma_y: Any, tau_xy: Any) -> tuple[Any, Any]:
    """The larger and the smaller in-plane principal stress."""
    c, a, t = mohr(sigma_x, sigma_y, tau_xy)
    r = np.hypot(a, t)
    return c + r, c - r


def polar(first: Any, second: Any) -> tuple[Any, Any]:
    """Distance s from the origin of the σ′–σ″ plane, and u: 0 in shear, ½ uniaxial, 1 biaxial."""
    s = np.hypot(first, second)
    return s, np.minimum(((first + second) / np.where(s > 0, s, 1.0)) ** 2 / 2, 1.0)


def von_mises(sigma_x: Any, sigma_y: Any, tau_xy: Any) -> Any:
    c, a, t = mohr(sigma_x, sigma_y, tau_xy)
    return np.sqrt(c * c + 3 * (a * a + t * t))
