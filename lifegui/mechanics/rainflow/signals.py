"""The signals that are counted, from σx, σy and τxy. Angles are in degrees from x."""

import math

import numpy as np

from lifegui.mechanics.arrays import Components, Floats, read_only
from lifegui.mechanics.stress import mohr, von_mises


def _sign(components: Components) -> Floats:
    """That of the principal stress of largest magnitude; in a tie that of τxy, then of σx."""
    c, a, t = mohr(*components)
    tied = np.abs(c) <= 1e-12 * np.hypot(a, t)
    return np.asarray(np.sign(np.where(tied, np.where(np.abs(t) > 1e-12 * np.abs(a), t, a), c)))


def signed_mises(components: Components) -> Floats:
    return np.asarray(_sign(components) * von_mises(*components))


def abs_max_principal(components: Components) -> Floats:
    c, a, t = mohr(*components)
    return np.asarray(_sign(components) * (np.abs(c) + np.hypot(a, t)))


def mixed(components: Components, weights: tuple[float, float, float]) -> Floats:
    from lifegui.mechanics.rainflow.kernel import weighted_sum

    x, y, t = map(read_only, components)
    return weighted_sum(x, y, t, weights)


def _double_angle(angle: float) -> tuple[float, float]:
    """Rounded, so that a stress which is steady on a plane does not flicker there."""
    return round(math.cos(math.radians(2 * angle)), 15), round(
        math.sin(math.radians(2 * angle)), 15
    )


def _normal_weights(angle: float) -> tuple[float, float, float]:
    cos, sin = _double_angle(angle)
    return (1 + cos) / 2, (1 - cos) / 2, sin


def normal_stress(components: Components, angle: float) -> Floats:
    return mixed(components, _normal_weights(angle))


def normal_peaks(components: Components, angle: float) -> Floats:
    """The reversals of the normal stress, which hold the same cycles."""
    from lifegui.mechanics.rainflow.kernel import peaks_of_sum

    x, y, t = map(read_only, components)
    return peaks_of_sum(x, y, t, _normal_weights(angle))


def _shear_weights(angle: float) -> tuple[float, float, float]:
    cos, sin = _double_angle(angle)
    return -sin / 2, sin / 2, cos


def in_surface_shear(components: Components, angle: float) -> Floats:
    return mixed(components, _shear_weights(angle))


def shear_and_normal(components: Components, angle: float) -> tuple[Floats, Floats]:
    from lifegui.mechanics.rainflow.kernel import two_sums

    x, y, t = map(read_only, components)
    return two_sums(x, y, t, _shear_weights(angle), _normal_weights(angle))
