"""A material's curves."""

import numpy as np

from lifegui.formatting import number
from lifegui.materials.records import Material
from lifegui.mechanics.sn import completed
from lifegui.ui import theme
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.plot import Plot
from lifegui.ui.views.base import View
from lifegui.ui.widgets import column
from lifegui.ui.workspace import Workspace

_TEST_NAMES = {0.0: "tension", -1.0: "torsion", 1.0: "equal biaxial"}


def draw_sn_lines(plot: Plot, material: Material) -> None:
    given = [entry.line() for entry in material.sn]
    lives = np.geomspace(
        min([1e3, *(x.cycles for x in given)]), max([1e8, *(x.cycles for x in given)]), 11
    )
    for index, line in enumerate(completed(given) if given else ()):
        colour = theme.current().colour(index)
        name = _TEST_NAMES.get(line.k, f"k = {number(line.k)}")
        stresses = line.stress * (line.cycles / lives) ** (1 / max(line.m, 0.1))
        if line in given:
            plot.line(lives, stresses, f"{name}, R = {number(line.ratio)}", colour)
            plot.points([line.cycles], [line.stress], colour=colour)
        elif line.k == -1:
            plot.line(
                lives, stresses, f"{name}, assumed by von Mises", colour, width=1.3, style="dash"
            )


class MaterialView(View):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        stress = Axis("Maximum of the larger principal stress", self.shown.unit("MPa"), log=True)
        self.plot = Plot(Axis("Life [cycles]", log=True), stress, "S-N lines")
        self._material: Material | None = None
        self.set_body(column(self.plot))

    def refresh(self, key: str) -> None:
        material = self.workspace.project.get(Material, key)
        if material and material is not self._material:
            self._material = material
            hint = "" if material.sn else "Type or paste its S-N lines on the right."
            self.banner.put(
                material.name, [("Source", material.source)] if material.source else hint
            )
            self.plot.wipe()
            draw_sn_lines(self.plot, material)
            self.plot.frame()
