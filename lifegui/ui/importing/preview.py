"""The file as it is written, beside the table as it was read."""

from pathlib import Path

import numpy as np
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from lifegui.errors import InputError
from lifegui.files import read_bytes
from lifegui.formatting import editable
from lifegui.signals.readers import is_text
from lifegui.signals.readers.text.decoding import decode
from lifegui.signals.table import Table
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.widgets.basic import row

_ROWS, _COLUMNS = 40, 40


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.raw, self.parsed = QPlainTextEdit(readOnly=True), ResultTable("Table")
        self.raw.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.raw.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setLayout(row((self.raw, 1), (self.parsed, 1)))

    def show_file(self, path: Path, encoding: str | None) -> None:
        self.parsed.put([[]])
        try:
            lines = (
                decode(read_bytes(path, 40_000), encoding)[0].split("\n") if is_text(path) else []
            )
        except InputError:
            lines = []
        numbered = (f"{n:3} {line[:300]}" for n, line in enumerate(lines[:300], start=1))
        self.raw.setPlainText("\n".join(numbered) or "This file has no text to show.")

    def show_table(self, table: Table) -> None:
        channels = table.channels[:_COLUMNS]
        values = np.column_stack([channel.values[:_ROWS] for channel in channels])
        body = [
            [editable(v) if np.isfinite(v) else "missing" for v in cells]
            for cells in values.tolist()
        ]
        self.parsed.put([[table.label(index) for index in range(len(channels))], *body])
