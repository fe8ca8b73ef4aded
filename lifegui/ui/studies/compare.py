"""Analyses side by side, in a table and on one plot."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from lifegui.analyses.contract.result import Result
from lifegui.notices import sentences
from lifegui.project.document import Analysis
from lifegui.studies.comparing import life_of, load_in_words, overlay
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state import preferences
from lifegui.ui.state.workspace import Workspace
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Text, column, row

_FATIGUE = {"idd", "rainflow"}


def comparable(first: Analysis, second: Analysis) -> bool:
    return first.kind is second.kind or {first.kind.key, second.kind.key} == _FATIGUE


class CompareDialog(Dialog):
    """It follows the workspace, so a result that is still running appears when it is done."""

    def __init__(self, parent: QWidget, workspace: Workspace, chosen: Sequence[str]) -> None:
        super().__init__(parent, "Compare", None, (1150, 660))
        self._workspace, self._shown = workspace, preferences.unit_system()
        self.list, self.table = QListWidget(), ResultTable("Comparison")
        self.sentence, self.plot = Text(), Plot(Axis(""), Axis(""))
        self.list.setFixedWidth(250)
        analyses = workspace.project.all(Analysis)
        for key, analysis in analyses.items():
            if comparable(analysis, analyses[chosen[0]]):
                item = QListWidgetItem(analysis.name, self.list)
                item.setData(Qt.ItemDataRole.UserRole, key)
                item.setCheckState(
                    Qt.CheckState.Checked if key in chosen else Qt.CheckState.Unchecked
                )
        main = column(self.sentence, (self.table, 1), (self.plot, 1))
        self.setLayout(column((row(self.list, (main, 1)), 1), self.buttons, margin=12))
        self.list.itemChanged.connect(self._refresh)
        workspace.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        items = (self.list.item(index) for index in range(self.list.count()))
        keys = [
            item.data(Qt.ItemDataRole.UserRole)
            for item in items
            if item.checkState() == Qt.CheckState.Checked
        ]
        columns, results = [], []
        for key in filter(self._workspace.project.items.__contains__, keys):
            analysis, state = self._workspace.project.analysis(key), self._workspace.state(key)
            cells = {"": analysis.name, "Answer": state.message or state.status.value}
            if result := state.result:
                cells["Answer"] = analysis.kind.headline(result, self._shown)
                cells |= {
                    "Warnings": " ".join(sentences(result.raised, preferences.unit_system()))
                    or "none",
                    **dict(analysis.kind.all_facts(result, self._shown)),
                }
                results.append((analysis.name, result))
            columns.append(cells)
        labels = dict.fromkeys(label for cells in columns for label in cells) or {"": None}
        self.table.put(
            [[label, *(cells.get(label, "") for cells in columns)] for label in labels],
            emphasised=0,
        )
        self.sentence.put(next((load_in_words(r) for _, r in results if r.analysis == "idd"), ""))
        self._draw(results)

    def _draw(self, results: list[tuple[str, Result]]) -> None:
        plot, colours = self.plot, theme.current()
        plot.wipe()
        plot.name_rows(None)
        curves = (
            [overlay(result) for _, result in results]
            if len({r.analysis for _, r in results}) == 1
            else []
        )
        if curves and curves[0]:
            x, y = (
                Axis(text, self._shown.unit(unit), log)
                for text, unit, log in (curves[0].x_label, curves[0].y_label)
            )
            plot.set_axes(x, y)
            for (name, _), curve in zip(results, filter(None, curves), strict=True):
                plot.line(curve.x, curve.y, name)
            plot.frame()
        elif results:
            plot.set_axes(Axis(life_of(results[0][1])[0], log=True), Axis(""))
            lives = [life_of(result)[1] or np.nan for _, result in results]
            for index, ((name, _), life) in enumerate(zip(results, lives, strict=True)):
                plot.points([life], [index + 1], name, colours.colour(index), size=15)
            plot.name_rows([name for name, _ in results])
            finite = [life for life in lives if np.isfinite(life)] or [1.0]
            plot.frame((min(finite) / 3, max(finite) * 3), (0.5, len(lives) + 0.5))
