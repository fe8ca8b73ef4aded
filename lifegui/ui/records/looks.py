"""The spectrum, the level crossings, and one channel against another."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lifegui.mechanics.signal_views import level_crossings, power_spectrum
from lifegui.signals.overview import Overview
from lifegui.signals.units import Unit
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.colouring import DensityMap, colour_key
from lifegui.ui.plots.plot import Plot

_MOST_CURVES = 7
_MOST_POINTS = 10_000
_CELLS = 200


def _axis(label: str, unit: str, log: bool = False) -> Axis:
    return Axis(label, Unit(unit, "", 1), log)


class Look(Plot):
    """`work` runs off the window's thread, and `show_found` draws what it gave."""

    def __init__(self) -> None:
        super().__init__(Axis(""), Axis(""))

    def channels(self, overview: Overview, chosen: Sequence[int]) -> list[int]:
        """Those that share the first one's unit, and so its axis."""
        unit = (channels := overview.record.table.channels)[chosen[0]].unit
        return [index for index in chosen if channels[index].unit == unit][:_MOST_CURVES]

    def work(self, overview: Overview, indices: Sequence[int]) -> Any:
        raise NotImplementedError

    def axes_for(self, overview: Overview, indices: Sequence[int]) -> tuple[Axis, Axis]:
        raise NotImplementedError

    def show_found(self, overview: Overview, indices: Sequence[int], found: Any) -> None:
        self.wipe()
        self.set_axes(*self.axes_for(overview, indices))
        for index, (x, y) in zip(indices, found, strict=True):
            self.line(x, y, overview.record.table.label(index), width=1)
        self.frame()


class Spectrum(Look):
    def work(self, overview: Overview, indices: Sequence[int]) -> Any:
        curves = [power_spectrum(v, step or 1) for v, step in map(overview.evenly, indices)]
        return [(f, np.maximum(density, 1e-12 * density.max(initial=0))) for f, density in curves]

    def axes_for(self, overview: Overview, indices: Sequence[int]) -> tuple[Axis, Axis]:
        unit = overview.record.table.channels[indices[0]].unit
        rate = "Hz" if overview.has_seconds else "1/sample"
        density = f"({unit})²/{rate}" if unit else f"per {rate}"
        return _axis("Frequency", rate), _axis("Power spectral density", density, log=True)


class Crossings(Look):
    def work(self, overview: Overview, indices: Sequence[int]) -> Any:
        channels = (overview.outlines[index].values for index in indices)
        present = (values[np.isfinite(values)] for values in channels)
        return [level_crossings(v if len(v) else np.zeros(1))[::-1] for v in present]

    def axes_for(self, overview: Overview, indices: Sequence[int]) -> tuple[Axis, Axis]:
        unit = overview.record.table.channels[indices[0]].unit
        return Axis("Upward crossings", log=True), _axis("Level", unit)


class Against(Look):
    def work(self, overview: Overview, indices: Sequence[int]) -> Any:
        x, y = (overview.outlines[index].values for index in indices)
        if len(x) <= _MOST_POINTS or not (known := np.isfinite(x) & np.isfinite(y)).any():
            return None
        return np.histogram2d(x[known], y[known], _CELLS)

    def show_found(self, overview: Overview, indices: Sequence[int], found: Any) -> None:
        x, y = (overview.record.table.channels[index] for index in indices)
        self.wipe()
        self.set_axes(*(_axis(c.name or "Channel", c.unit) for c in (x, y)))
        if found is None:
            self.line(x.values, y.values, width=1)
            self.frame()
            return
        counts, across, up = found
        DensityMap(self, across[[0, -1]], up[[0, -1]]).set(np.log1p(counts))
        colour_key(self, "Samples, log", "1", f"{counts.max():.0f}")
        self.exported["Samples"] = lambda: (x.values, y.values)
        self.frame(across[[0, -1]], up[[0, -1]])
