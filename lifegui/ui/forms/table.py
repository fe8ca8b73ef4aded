"""An editable table that takes paste from a spreadsheet and always ends in an empty row."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from lifegui.files import spreadsheet_cell
from lifegui.ui.forms.fields import Field, NumberText
from lifegui.ui.forms.pasting import Column, pasted_rows
from lifegui.ui.widgets.basic import row, tooltip

_MOST_ROWS_SHOWN = 16


def copy_rows(rows: Sequence[Sequence[str]]) -> None:
    stream = io.StringIO()
    csv.writer(stream, delimiter="\t", lineterminator="\n").writerows(
        map(spreadsheet_cell, r) for r in rows
    )
    QGuiApplication.clipboard().setText(stream.getvalue())


class TableField(Field):
    is_wide = True

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self._columns = columns
        self._numbers = [NumberText(column.unit) for column in columns]
        self.table = table = QTableWidget(1, len(columns))
        for index, column in enumerate(columns):
            header = QTableWidgetItem("\n".join(filter(None, [column.label, column.unit.symbol])))
            header.setToolTip(tooltip(column.help))
            table.setHorizontalHeaderItem(index, header)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setMinimumSectionSize(52 if len(columns) <= 5 else 68)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        table.setWordWrap(False)
        keys = QKeySequence.StandardKey
        for label, shortcut, slot in (
            ("Copy", QKeySequence(keys.Copy), self.copy),
            ("Paste", QKeySequence(keys.Paste), self.paste),
            ("Clear cells", QKeySequence(keys.Delete), self.clear_cells),
            ("Insert row", QKeySequence("Ctrl++"), self.insert_row),
            ("Delete rows", QKeySequence("Ctrl+-"), self.delete_rows),
        ):
            action = QAction(label, table)
            action.setShortcut(shortcut)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(slot)
            table.addAction(action)
        table.itemChanged.connect(self._edited)
        self.setLayout(row(table))
        self._fit()

    def _cell(self, row: int, column: int) -> str:
        item = self.table.item(row, column)
        return item.text().strip() if item else ""

    def _texts(self) -> list[list[str]]:
        columns = range(len(self._columns))
        return [[self._cell(r, c) for c in columns] for r in range(self.table.rowCount())]

    def _write(self, rows: Sequence[Sequence[str]], top: int = 0, left: int = 0) -> None:
        self.table.blockSignals(True)
        self.table.setRowCount(max(self.table.rowCount(), top + len(rows)))
        for r, cells in enumerate(rows, start=top):
            for c, text in zip(range(left, len(self._columns)), cells, strict=False):
                self.table.setItem(r, c, QTableWidgetItem(text))
        self.table.blockSignals(False)

    def _fit(self) -> None:
        filled = [index for index, cells in enumerate(self._texts()) if any(cells)]
        self.table.setRowCount(max(filled, default=-1) + 2)
        rows = min(self.table.rowCount(), _MOST_ROWS_SHOWN)
        height = rows * self.table.verticalHeader().defaultSectionSize()
        if len(self._columns) > 5:
            height += self.table.horizontalScrollBar().sizeHint().height()
        self.table.setFixedHeight(self.table.horizontalHeader().sizeHint().height() + height + 4)

    def _edited(self) -> None:
        self._fit()
        self.changed.emit()

    def copy(self) -> None:
        texts = self._texts()
        for area in self.table.selectedRanges()[:1]:
            rows = texts[area.topRow() : area.bottomRow() + 1]
            copy_rows([cells[area.leftColumn() : area.rightColumn() + 1] for cells in rows])

    def paste(self) -> None:
        left = max(self.table.currentColumn(), 0)
        self._write(
            pasted_rows(QGuiApplication.clipboard().text(), self._columns[left:]),
            max(self.table.currentRow(), 0),
            left,
        )
        self._edited()

    def fill(self, text: str) -> None:
        self.table.setRowCount(0)
        self._write(pasted_rows(text, self._columns))
        self._edited()

    def clear_cells(self) -> None:
        for index in self.table.selectedIndexes():
            self._write([[""]], index.row(), index.column())
        self._edited()

    def insert_row(self) -> None:
        self.table.insertRow(max(self.table.currentRow(), 0))
        self._fit()

    def delete_rows(self) -> None:
        for index in sorted({index.row() for index in self.table.selectedIndexes()}, reverse=True):
            self.table.removeRow(index)
        self._edited()

    def _row_value(self, number: int, cells: list[str]) -> Any:
        values: dict[str | int, Any] = {}
        for column, reader, text in zip(self._columns, self._numbers, cells, strict=True):
            try:
                values[column.key] = (text or None) if column.is_text else reader.value(text)
            except ValueError as error:
                raise ValueError(f"row {number}, {column.label}: {error}") from None
        if isinstance(self._columns[0].key, int):
            return list(values.values())
        return {key: value for key, value in values.items() if value is not None}

    def value(self) -> list[Any]:
        rows = enumerate(self._texts(), start=1)
        return [self._row_value(number, cells) for number, cells in rows if any(cells)]

    def set(self, value: Any) -> None:
        self.table.setRowCount(0)
        pairs = list(zip(self._columns, self._numbers, strict=True))
        self._write(
            [
                [(entry[c.key] or "") if c.is_text else n.text(entry[c.key]) for c, n in pairs]
                for entry in value or ()
            ]
        )
        self._fit()

    def describe(self, place: Sequence[str | int]) -> str:
        """A place within the value, as the user sees it."""
        labels = {column.key: column.label for column in self._columns}
        rows = [number for number, cells in enumerate(self._texts(), start=1) if any(cells)]
        if not place or not isinstance(place[0], int) or place[0] >= len(rows):
            return ""
        return ", ".join([f"row {rows[place[0]]}", *(labels.get(p, "") for p in place[1:2])]) + ": "
