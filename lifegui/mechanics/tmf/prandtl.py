"""A Prandtl operator: its densities tabulated beforehand (eq. 9), and its memory."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices, read_only
from lifegui.mechanics.progress import SILENT, Monitor

Backbone = Callable[[Any, Any], Any]  # output for a drive ≥ 0 and a temperature

STEP_KELVIN = 5.0
_TABLE_KELVIN = 4.0
_POLYGON_ERROR = 1.5e-4
_MOST_SEGMENTS = 600
_CHUNK = 1 << 15
_NONE_WATCHED: Indices = np.empty(0, np.int64)


def _yield_points(backbone: Backbone, reach: float, temperatures: Floats) -> Floats:
    """Corners from 0 to `reach`, so close that the polygon follows the curve, hot or cold."""
    corners = np.linspace(0, reach, 9)
    while len(corners) < _MOST_SEGMENTS:
        middles = (corners[1:] + corners[:-1]) / 2
        ends, centres = (backbone(x, temperatures[:, None]) for x in (corners, middles))
        sag = np.abs((ends[:, 1:] + ends[:, :-1]) / 2 - centres)
        coarse = (sag > _POLYGON_ERROR * np.maximum(centres, ends[:, -1].min())).any(axis=0)
        if not coarse.any():
            break
        corners = np.union1d(corners, middles[coarse])
    return corners


class Prandtl:
    """It starts in the virgin state. Memory is one number per segment, however long the record."""

    def __init__(self, backbone: Backbone, reach: float, coldest: float, hottest: float) -> None:
        rows = min(max(math.ceil((hottest - coldest) / _TABLE_KELVIN), 1), 1000)
        temperatures = np.linspace(coldest, hottest, rows + 1)
        corners = _yield_points(
            backbone, reach or 1e-9, np.linspace(coldest, hottest, min(rows + 1, 17))
        )
        slopes = np.diff(backbone(corners, temperatures[:, None])) / np.diff(corners)
        self.yields = corners[:-1].copy()
        self.densities = np.diff(slopes, prepend=0)
        self._coldest, self._row_kelvin = coldest, (hottest - coldest) / rows or 1.0
        self.reset()

    def reset(self) -> None:
        self.state = np.zeros(len(self.yields))
        self._last: tuple[float, float] | None = None

    def follow(
        self,
        drive: Floats,
        temperature: Floats,
        monitor: Monitor = SILENT,
        *,
        subdivide: bool = True,
        watched: Indices = _NONE_WATCHED,
    ) -> tuple[Floats, Floats]:
        """Go straight from point to point. Gives the outputs, and the watched memory points."""
        from lifegui.mechanics.tmf.kernel import drive_operators

        longest = STEP_KELVIN / self._row_kelvin if subdivide else math.inf
        output, memory = np.empty(len(drive)), np.empty((len(drive), len(watched)))
        for start in range(0, len(drive), _CHUNK):
            monitor.report(start / len(drive))
            chunk = slice(start, start + _CHUNK)
            last_drive, last_temperature = self._last or (0.0, temperature[0])
            path = read_only(np.append(last_drive, drive[chunk]))
            kelvin = np.append(last_temperature, temperature[chunk]) - self._coldest
            output[chunk], memory[chunk] = drive_operators(
                self.state,
                self.yields,
                self.densities,
                path,
                kelvin / self._row_kelvin,
                longest,
                watched,
            )
            self._last = float(path[-1]), float(temperature[chunk][-1])
        return output, memory
