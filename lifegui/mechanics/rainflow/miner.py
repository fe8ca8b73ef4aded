"""The damage of counted cycles on an S-N line."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifegui.mechanics.arrays import Floats

BelowKnee = Literal["continued", "cutoff", "haibach"]


@dataclass(frozen=True)
class Knee:
    """What becomes of a line of slope m beyond `cycles`."""

    rule: BelowKnee
    cycles: float
    m: float

    def applied(self, damage: Floats) -> Floats:
        """From a cycle's damage on the straight line to its damage on the bent one."""
        if self.rule == "continued":
            return damage
        share = np.minimum(damage * self.cycles, 1)
        if self.rule == "cutoff":
            return np.where(share >= 1 - 1e-9, damage, 0.0)
        return np.asarray(
            damage * np.maximum(share, 1e-300) ** (1 - 1 / self.m)
        )  # Haibach's slope 2m − 1
