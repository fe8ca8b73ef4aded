"""The creep-fatigue interaction envelope (Bína and Bielak's limit curve D₁)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

LINEAR = ((0.0, 1.0), (1.0, 0.0))
Envelope = Sequence[tuple[float, float]]  # (fatigue, creep), starting on the creep axis


def sides(envelope: Envelope) -> Any:
    """A row per side of the envelope: the total damage per unit of fatigue, and of creep."""
    f, c = np.array(envelope, float).T
    return np.column_stack([-np.diff(c), np.diff(f)]) / (c[:-1] * f[1:] - f[:-1] * c[1:])[:, None]


def side_weights(fatigue: Any, creep: Any, envelope: Envelope) -> Any:
    """Those of the side that the ray through the point meets."""
    corners = np.arctan2(*np.array(envelope, float)[1:-1].T)
    return sides(envelope)[np.searchsorted(corners, np.arctan2(fatigue, creep))]


def total_damage(fatigue: Any, creep: Any, envelope: Envelope) -> Any:
    """Eq. 14, not capped: the point's distance over the envelope's on the same ray."""
    side = side_weights(fatigue, creep, envelope)
    return side[..., 0] * fatigue + side[..., 1] * creep
