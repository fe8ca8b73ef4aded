"""The cases of a batch, as a table that can be sorted."""

import re
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt

from lifegui.analyses.contract.result import Result
from lifegui.formatting import number
from lifegui.studies.batch.cases import table
from lifegui.ui.widgets.basic import tooltip


class CaseTable(QAbstractTableModel):
    def __init__(self, result: Result) -> None:
        super().__init__()
        header, rows = table(result)
        shown = [i for i, key in enumerate(header) if key != "answer" or "life" not in header]
        self.keys = [header[i] for i in shown]
        self._rows = [[cells[i] for i in shown] for cells in rows]
        self._life_unit = "h" if result.analysis == "creep" else "repetitions"
        self.order = list(range(len(rows)))

    def rowCount(self, parent: Any = None) -> int:
        return len(self._rows)

    def columnCount(self, parent: Any = None) -> int:
        return len(self.keys)

    def headerData(self, section: int, orientation: Any, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or orientation != Qt.Orientation.Horizontal:
            return None
        key = self.keys[section]
        titles = {"life": f"Life [{self._life_unit}]", "life_hours": "Life [h]"}
        return titles.get(key, key.capitalize() if len(key) > 1 else key)

    def data(self, index: Any, role: int = 0) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        value = self._rows[self.order[index.row()]][index.column()]
        text = value if isinstance(value, str) else number(value)
        return text if role == Qt.ItemDataRole.DisplayRole else tooltip(text)

    def sort(self, column: int, order: Any = Qt.SortOrder.AscendingOrder) -> None:
        def rank(case: int) -> tuple[bool, Any]:
            value = self._rows[case][column]
            if isinstance(value, str):
                return False, re.sub(r"\d+", lambda digits: digits[0].zfill(20), value)
            return True, value

        self.beginResetModel()
        self.order.sort(key=rank, reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()
