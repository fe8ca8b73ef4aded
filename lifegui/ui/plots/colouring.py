"""Curves and maps whose colour shows a third quantity."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF

from lifegui.markup import rich
from lifegui.mechanics.arrays import Floats
from lifegui.ui.plots.plot import Plot, pen
from lifegui.ui.widgets import theme

_SHADES = 16
_FEW_STEPS = 1500


def _ramp(count: int) -> Any:
    """Rows of red, green, blue and alpha."""
    return pg.ColorMap(None, theme.current().ramp).getLookupTable(nPts=count, alpha=True)


def colour_key(plot: Plot, label: str, low: str, high: str) -> None:
    blocks = "".join(
        f'<span style="background-color:{pg.mkColor(*shade).name()}">&nbsp;</span>'
        for shade in _ramp(_SHADES)
    )
    words = (rich(text).replace(" ", "&nbsp;") for text in (f"{label}: {low} ", f" {high}"))
    plot.key_html("colour", blocks.join(words))


def coloured_points(plot: Plot, x: Floats, y: Floats, level: Floats) -> None:
    """`level` is in [0, 1]. Higher ones lie on top, and a NaN is not drawn."""
    shades = np.floor(np.clip(level * _SHADES, 0, _SHADES - 1))
    size = float(np.clip(300 / np.sqrt(len(x)), 4, 12))
    for index, shade in enumerate(_ramp(_SHADES)):
        chosen = shades == index
        plot.points(x[chosen], y[chosen], colour=pg.mkColor(*shade).name(), size=size)


class ColouredCurve:
    """One item per shade, each holding the steps of that shade."""

    def __init__(self, plot: Plot, width: float = 3) -> None:
        self._plot, self._width = plot, width
        self._items = [pg.PlotCurveItem(pen=pen(pg.mkColor(*s), width)) for s in _ramp(_SHADES)]
        for item in self._items:
            item.setZValue(10)
            item.setSegmentedLineMode("on")
            plot.plotItem.addItem(item)

    def set(self, x: Floats, y: Floats, level: Floats) -> None:
        """`level` is in [0, 1], one for each step between two points."""
        self.set_steps(np.column_stack([x[:-1], x[1:]]), np.column_stack([y[:-1], y[1:]]), level)

    def set_steps(self, x: Floats, y: Floats, level: Floats) -> None:
        """For steps that need not join: `x` and `y` have a row of two ends for each."""
        x, y = self._plot.x_axis.to_view(x), self._plot.y_axis.to_view(y)
        shades = np.clip(level * _SHADES, 0, _SHADES - 1).astype(int)
        is_smooth = len(x) < _FEW_STEPS
        for shade, item in enumerate(self._items):
            own = shades == shade
            item.setData(x[own].ravel(), y[own].ravel(), connect="pairs", antialias=is_smooth)
            # A whole path in wide lines would be slow, and would bury the damage in the rest.
            is_hot = shade >= _SHADES / 2 and np.count_nonzero(shades >= shade) < 2 * _FEW_STEPS
            width = self._width if is_smooth or is_hot else 1
            item.setPen(pen(item.opts["pen"].color(), width))


class DensityMap:
    def __init__(self, plot: Plot, x: tuple[float, float], y: tuple[float, float]) -> None:
        (left, right), (bottom, top) = plot.x_axis.to_view(x), plot.y_axis.to_view(y)
        self._area = QRectF(left, bottom, right - left, top - bottom)
        self._item = pg.ImageItem(axisOrder="col-major")
        self._item.setZValue(-5)
        plot.plotItem.addItem(self._item, ignoreBounds=True)

    def set(self, cells: Floats, colour: str | None = None) -> None:
        """Empty cells stay clear. With a colour, the others are all alike."""
        level = (cells / (cells.max() or 1) * 255).astype(int)
        pixels = _ramp(256)[np.clip(level, 0, 255)]
        if colour:
            pixels[..., :3] = pg.mkColor(colour).getRgb()[:3]
        pixels[..., 3] = np.where(cells > cells.max() * (0 if colour else 1e-4), 255, 0)
        self._item.setImage(pixels, autoLevels=False)
        self._item.setRect(self._area)
