"""A report's plots and tables: the analysis's own view, drawn off the screen in light colours."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from lifegui.project.document import Project
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.plots.export import image_of
from lifegui.ui.plots.history import HistoryPlot
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state.workspace import State, Status, Workspace
from lifegui.ui.views.base import AnalysisView
from lifegui.ui.views.registry import ANALYSIS_VIEWS
from lifegui.ui.widgets import theme

WIDTH = 640
_SCALE = 3


@dataclass(frozen=True)
class Figures:
    plots: list[tuple[str, QImage]]
    tables: list[tuple[str, list[list[str]]]]


def _image(plot: Plot) -> QImage:
    plot.setParent(None)
    plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    plot.resize(
        WIDTH,
        250 if isinstance(plot, HistoryPlot) else 420 if plot.box.state["aspectLocked"] else 300,
    )
    plot.show()
    plot.grab()  # an axis learns the width of its labels by being painted
    QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    plot.reset_view()
    return image_of(plot, _SCALE)


def figures(project: Project, key: str, drawing: Any) -> Figures:
    workspace, analysis = Workspace(), project.analysis(key)
    workspace.project = project
    with theme.for_print(_SCALE):
        view = ANALYSIS_VIEWS[analysis.kind.key](workspace)
        assert isinstance(view, AnalysisView)
        view.key = key
        assert analysis.result is not None
        view.draw(
            project.inputs(key).judged(analysis.result),
            State(Status.CURRENT, "", analysis.result, drawing=drawing),
        )
        view.pose_for_report()
        plots = sorted(
            (plot for plot in view.findChildren(Plot) if plot.has_data),
            key=lambda plot: plot.serial,
        )
        images = [
            (f"{plot.y_axis.label} against {plot.x_axis.label}", _image(plot)) for plot in plots
        ]
    tables = [
        (table.title, table.texts)
        for table in view.findChildren(ResultTable)
        if len(table.texts) > 1
    ]
    view.wipe()
    widgets: list[QWidget] = [*plots, view]
    for widget in widgets:
        widget.hide()
        widget.deleteLater()
    return Figures(images, tables)
