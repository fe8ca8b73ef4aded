"""The damage of counted cycles on an S-N line."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from lifegui.mechanics.arrays import Floats

MeanStress = Literal["swt", "goodman", "walker", "none"]
BelowKnee = Literal["continued", "cutoff", "haibach"]


def reversed_amplitude(
    amplitude: Floats, mean: Floats, rule: MeanStress, constant: float = 0.0
) -> Floats:
    """The reversed amplitude of equal life. `constant` is the ultimate strength or Walker's γ.

    By Goodman it is infinite where the mean reaches the ultimate strength.
    """
    if rule == "none":
        return amplitude
    if rule == "goodman":
        with np.errstate(divide="ignore"):
            return np.asarray(amplitude / np.clip(1 - mean / constant, 0, 1))
    maximum = np.maximum(mean + amplitude, 0)
    if rule == "swt":
        return np.sqrt(maximum * amplitude)
    return np.where(maximum > 0, maximum ** (1 - constant) * amplitude**constant, 0.0)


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
