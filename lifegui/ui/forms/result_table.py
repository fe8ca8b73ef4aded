"""A read-only table of results, which can be copied or exported."""

import textwrap
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from lifegui.files import write_rows
from lifegui.formatting import for_spreadsheet
from lifegui.ui.dialogs import prompts
from lifegui.ui.forms.table import copy_rows
from lifegui.ui.widgets.basic import tooltip

_WIDEST_COLUMN = 230
_HEADING_LETTERS = 32


class ResultTable(QTableWidget):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.title = title
        self.texts: list[list[str]] = [[]]
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy, export = QAction("Copy table", self), QAction("Export CSV…", self)
        copy.setShortcut(QKeySequence(QKeySequence.StandardKey.Copy))
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(lambda: copy_rows(self._plain()))
        export.triggered.connect(self.export)
        self.addActions([copy, export])

    def put(self, rows: Sequence[Sequence[str]], emphasised: int | None = None) -> None:
        """The first row is the header."""
        self.texts = [list(cells) for cells in rows]
        self.clear()
        self.setColumnCount(len(rows[0]))
        self.setRowCount(len(rows) - 1)
        self.setHorizontalHeaderLabels([textwrap.fill(text, _HEADING_LETTERS) for text in rows[0]])
        for r, cells in enumerate(rows[1:]):
            for c, text in enumerate(cells):
                item = QTableWidgetItem(text)
                item.setToolTip(tooltip(text))
                font = item.font()
                font.setBold(r == emphasised)
                item.setFont(font)
                self.setItem(r, c, item)
        self._share_width()

    def put_cell(self, row: int, column: int, text: str, help: str) -> None:
        self.texts[row + 1][column] = text
        self.setItem(row, column, item := QTableWidgetItem(text))
        item.setToolTip(help)

    def _share_width(self) -> None:
        """Each column gets what its text needs, and an equal share of what is left."""
        self.resizeColumnsToContents()
        for column in range(self.columnCount()):
            widest = max(self.horizontalHeader().sectionSizeHint(column), _WIDEST_COLUMN)
            self.setColumnWidth(column, min(self.columnWidth(column), widest))
        spare = max(self.viewport().width() - self.horizontalHeader().length(), 0)
        for column in range(self.columnCount()):
            self.setColumnWidth(column, self.columnWidth(column) + spare // self.columnCount())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def fit_height(self, most_rows: int) -> None:
        rows = min(self.rowCount(), most_rows) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 4)

    def _plain(self) -> list[list[str]]:
        return [[for_spreadsheet(text) for text in cells] for cells in self.texts]

    def export(self) -> None:
        if path := prompts.save_path(self, "Export table", self.title, ".csv"):
            header, *rows = self._plain()
            with prompts.reporting(self):
                write_rows(path, header, rows)
