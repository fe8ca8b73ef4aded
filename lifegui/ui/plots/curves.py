"""Material curves that several views draw."""

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.creep.diagrams import Diagram
from lifegui.ui.plots.plot import Plot


def plot_diagram(plot: Plot, diagram: Diagram, time: Floats, name: str, colour: str) -> None:
    """Solid within the data's range, and dashed where it is extrapolated."""
    stress, (low, high) = 1 / diagram.g(time), diagram.stress_range
    inside = (stress >= low) & (stress <= high)
    if not inside.all():
        plot.line(time, stress, "", colour, width=1, style="dash")
    plot.line(time, np.where(inside, stress, np.nan), name, colour)
