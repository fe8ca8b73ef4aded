"""An axis: its label, the unit that it is shown in, and its scale."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyqtgraph as pg

from lifegui.formatting import number
from lifegui.signals.units import Unit

NO_UNIT = Unit("", "", 1)


@dataclass(frozen=True)
class Axis:
    label: str
    unit: Unit = field(default=NO_UNIT)
    log: bool = False

    @property
    def title(self) -> str:
        return f"{self.label} [{self.unit.symbol}]" if self.unit.symbol else self.label

    def to_view(self, values: Any) -> Any:
        """From base units to the plot's coordinates. What a log axis cannot show becomes NaN."""
        shown = self.unit.from_base(np.asarray(values, float))
        if self.log:
            shown = np.log10(np.where(shown > 0, shown, np.nan))
        return np.where(np.isfinite(shown), shown, np.nan)

    def from_view(self, coordinate: float) -> float:
        return float(self.unit.to_base(10 ** min(coordinate, 300) if self.log else coordinate))

    def readout(self, coordinate: float) -> str:
        return (
            f"{number(self.unit.from_base(self.from_view(coordinate)))} {self.unit.symbol}".strip()
        )


class Ticks(pg.AxisItem):
    """Tick labels in the product's notation, with no hidden multiplier."""

    def __init__(self, orientation: str) -> None:
        super().__init__(orientation)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTextLevel=1, maxTickLevel=1)

    def tickStrings(self, values: list[float], scale: float, spacing: float | None) -> list[str]:
        if self.logMode:
            return [self._log_label(value, spacing) for value in values]
        step = spacing or 1.0
        largest = max([step, *map(abs, values)])
        digits = min(max(math.ceil(math.log10(largest / step)) + 2, 4), 12)
        if 1e4 <= largest < 1e6 and step >= 1:
            return [f"{value:.0f}".replace("-", "−") for value in values]
        return [number(0 if abs(value) < step * 1e-6 else value, digits) for value in values]

    def _log_label(self, value: float, spacing: float | None) -> str:
        decades = abs(self.range[1] - self.range[0])
        leading = round(10 ** (value % 1), 3)
        crowded = decades > 2.6 or (decades > 0.8 and leading not in (2, 5))
        if spacing is None and crowded and leading not in (1, 10):
            return ""
        return number(10 ** min(value, 300))

    def logTickValues(self, low: float, high: float, size: float, linear: list[Any]) -> list[Any]:
        if high - low < 1:  # too narrow to hold enough of 1, 2, … 9
            ticks = self.tickSpacing(10**low, 10**high, size)[0][0]
            steps = np.arange(math.ceil(10**low / ticks), math.floor(10**high / ticks) + 1)
            return [(1.0, np.log10(steps * ticks).tolist())]
        stride = max(math.ceil((high - low) * 45 / max(size, 1)), 1) if high - low > 3 else 1
        decades = range(math.floor(low), math.ceil(high) + 1)
        major = [float(d) for d in decades if d % stride == 0 and low <= d <= high]
        minor = [d + math.log10(n) for d in decades for n in range(2, 10)] if high - low < 7 else []
        return [(1.0, major), (None, [value for value in minor if low <= value <= high])]
