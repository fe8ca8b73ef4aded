"""Saving a plot as PNG, SVG or CSV."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from lifegui.files import replacing, write_columns
from lifegui.ui.dialogs import prompts
from lifegui.ui.widgets import theme

_PNG_SCALE = 2


def _paint(plot: Any, device: QPaintDevice) -> None:
    area = QRectF(0, 0, plot.width(), plot.height())
    with plot.standing_alone(), QPainter(device) as painter:
        painter.fillRect(area, QColor(theme.current().base))
        plot.scene().prepareForPaint()
        plot.scene().render(painter, area, area)


def image_of(plot: Any, scale: int = _PNG_SCALE) -> QImage:
    image = QImage(plot.size() * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    _paint(plot, image)
    return image


def _write_png(plot: Any, path: Path) -> None:
    with replacing(path) as draft:
        if not image_of(plot).save(str(draft), "PNG"):  # type: ignore[call-overload]
            raise OSError("the image could not be saved")


def _write_svg(plot: Any, path: Path) -> None:
    with replacing(path) as draft:
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # 1.1 has clipping
        generator.setFileName(str(draft))
        generator.setResolution(plot.logicalDpiX())
        generator.setSize(plot.size())
        generator.setViewBox(plot.rect())
        _paint(plot, generator)
        del generator  # closes the file


def _write_csv(plot: Any, path: Path) -> None:
    columns = {}
    for name, source in plot.exported.items():
        for axis, values in zip((plot.x_axis, plot.y_axis), source(), strict=True):
            columns[f"{name}: {axis.title}"] = axis.unit.from_base(np.asarray(values, float))
    write_columns(path, columns)


WRITERS: dict[str, Callable[[Any, Path], None]] = {
    ".png": _write_png,
    ".svg": _write_svg,
    ".csv": _write_csv,
}


def ask(plot: Any, suffix: str) -> None:
    path = prompts.save_path(plot, "Export plot", plot.caption or "plot", suffix)
    if path:
        with prompts.reporting(plot):
            WRITERS[suffix](plot, path)
