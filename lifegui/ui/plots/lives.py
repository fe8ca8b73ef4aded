"""Lives that a study has found."""

from collections.abc import Sequence

import numpy as np

from lifegui.analyses.contract.result import Result
from lifegui.signals.units import UnitSystem
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.plot import Plot
from lifegui.ui.widgets import theme


def plot_named_lives(
    plot: Plot, label: str, names: Sequence[str], lives: Sequence[float | None]
) -> None:
    plot.set_axes(Axis(label, log=True), Axis(""))
    values = np.array(lives, float)
    for index, life in enumerate(values):
        plot.points([life], [index + 1], "", theme.current().colour(index), size=15)
    plot.name_rows(names)
    finite = values[np.isfinite(values) & (values > 0)].tolist() or [1.0]
    plot.frame((min(finite) / 3, max(finite) * 3), (0.5, len(values) + 0.5))


def plot_sweep(plot: Plot, result: Result, shown: UnitSystem) -> None:
    plot.set_axes(*(Axis(label, shown.unit(base), log) for label, base, log in result.axes))
    values, lives = np.array(result.varied), np.array(result.lives)
    plot.line(values, lives, colour=theme.current().colour(0))
    # What every step has, such as an estimated material, tells none of them apart.
    codes = [{*filter(None, cells[-1].split(", "))} for cells in result.table[1:]]
    warned = np.array([bool(own - set.intersection(*codes)) for own in codes])
    plot.points(
        values[warned],
        lives[warned],
        "has further notices" * bool(warned.any()),
        theme.current().colour(1),
    )
    plot.frame()
