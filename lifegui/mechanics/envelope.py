"""The creep-fatigue interaction envelope (Bína and Bielak's limit curve D₁)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

LINEAR = ((0.0, 1.0), (1.0, 0.0))
Envelope = Sequence[tuple[float, float]]  # (fatigue, creep), starting on the creep axis


def total_damage(fatigue: Any, creep: Any, envelope: Envelope) -> Any:
    """Eq. 14, not capped: the point's distance over the envelope's on the same ray."""
    f, c = np.array(envelope, float).T
    piece = np.clip(
        np.searchsorted(np.arctan2(f, c), np.arctan2(fatigue, creep)) - 1, 0, len(f) - 2
    )
    along_f, along_c = np.diff(f)[piece], np.diff(c)[piece]
    return (creep * along_f - fatigue * along_c) / (c[piece] * along_f - f[piece] * along_c)
