"""The mean-stress rules, which serve the cycles and the S-N lines alike."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from lifegui.mechanics.sn import Line

MeanStress = Literal["swt", "goodman", "walker", "none"]


@dataclass(frozen=True)
class MeanStressRule:
    """`ultimate` is in MPa. With `credit`, a compressive mean lengthens a life by SWT or Walker."""

    name: MeanStress = "swt"
    gamma: float = 0.5
    ultimate: float = math.inf
    credit: bool = False

    def reversed_amplitude(self, amplitude: Any, mean: Any) -> Any:
        """The reversed amplitude of equal life; by Goodman, infinite from the ultimate on."""
        if self.name == "none":
            return amplitude
        if self.name == "goodman":
            with np.errstate(divide="ignore"):
                return amplitude / np.clip(1 - mean / self.ultimate, 0, 1)
        maximum = np.maximum(mean + amplitude, 0 if self.credit else amplitude)
        if self.gamma == 0.5:
            return np.sqrt(maximum * amplitude)
        return np.where(maximum > 0, maximum ** (1 - self.gamma) * amplitude**self.gamma, 0.0)

    def effective(self, s: Any, u: float, static: Any) -> Any:
        """s_e for the distance s in the direction u, about a largest principal stress `static`."""
        spread = 1.0 if self.name == "goodman" else math.sqrt(1.5 - u)
        return self.reversed_amplitude(s, static / spread)

    def reversed_line(self, line: Line) -> Line:
        """The R = −1 line that returns this line's test point under the rule."""
        if line.ratio == -1:
            return line
        amplitude, length = line.stress * (1 - line.ratio) / 2, math.hypot(1, line.k)
        mean = line.stress - amplitude
        static = max(mean, line.k * mean) if line.k else mean
        stress = float(self.effective(amplitude * length, line.u, static)) / length
        return replace(line, stress=stress, ratio=-1.0)
