"""The import dialog's table: a role, unit and scale for each channel."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem

from lifegui.errors import InputError
from lifegui.formatting import editable, number, parse_number
from lifegui.signals import units
from lifegui.signals.assignment import Selection
from lifegui.signals.roles import ROLES
from lifegui.signals.table import Table
from lifegui.ui.widgets.basic import Choice, tooltip

_HEADINGS = ("Channel", "From", "To", "Missing", "Role", "Unit", "Scale")


class ChannelRow:
    def __init__(self, stated_unit: str) -> None:
        self._stated = stated_unit
        self.role, self.unit, self.scale = Choice(), Choice(), QLineEdit("1")
        self.role.addItem("not used", None)
        for key, role in ROLES.items():
            self.role.addItem(role.label, key)
        self.role.currentIndexChanged.connect(self._offer_units)
        self._offer_units()

    def _offer_units(self) -> None:
        role = ROLES.get(self.role.currentData())
        self.unit.clear()
        for widget in (self.unit, self.scale):
            widget.setEnabled(role is not None)
        if role is None:
            return
        stated = units.find(self._stated)
        fits = stated is not None and stated.quantity == role.quantity
        if not fits and (
            self._stated not in ("", "-") or role.quantity in ("time", "force", "moment")
        ):
            self.unit.addItem("choose…", None)
        for symbol in units.symbols(role.quantity):
            self.unit.addItem(symbol, symbol)
        self.unit.select(stated.symbol if stated else None)


class ChannelTable(QTableWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(0, len(_HEADINGS))
        self.setHorizontalHeaderLabels(_HEADINGS)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for index, width in enumerate((80, 80, 62, 140, 88, 64), start=1):
            self.setColumnWidth(index, width)
        self.setWordWrap(False)
        self.channels: list[ChannelRow] = []

    def show_table(
        self, table: Table, summaries: list[dict[str, float]], chosen: dict[str, Selection]
    ) -> None:
        self.setRowCount(0)
        self.setRowCount(len(table.channels))
        self.channels = [ChannelRow(channel.unit) for channel in table.channels]
        for role, selection in chosen.items():
            editors = self.channels[table.index_of(selection.column)]
            editors.role.select(role)
            editors.scale.setText(editable(selection.scale))
            if selection.unit:
                editors.unit.select(selection.unit)
        for index, (channel, editors) in enumerate(zip(table.channels, self.channels, strict=True)):
            name = (channel.name or "(no name)") + (f" [{channel.unit}]" if channel.unit else "")
            figures = [number(summaries[index][key]) for key in ("min", "max", "missing")]
            for place, text in enumerate([name, *figures]):
                item = QTableWidgetItem(text)
                item.setToolTip(tooltip(text))
                self.setItem(index, place, item)
            for place, widget in enumerate((editors.role, editors.unit, editors.scale), start=4):
                self.setCellWidget(index, place, widget)
            editors.role.currentIndexChanged.connect(self.changed)
            editors.unit.activated.connect(self.changed)
            editors.scale.textEdited.connect(self.changed)

    def selections(self) -> dict[str, Selection]:
        chosen: dict[str, Selection] = {}
        for column, editors in enumerate(self.channels, start=1):
            role, unit = editors.role.currentData(), editors.unit.currentData()
            if role is None:
                continue
            if role in chosen:
                raise InputError(
                    f"Channels {chosen[role].column} and {column} have the same role. Change one."
                )
            if unit is None:
                raise InputError(
                    f"Choose the unit of channel {column}, after its scale is applied."
                )
            try:
                scale = parse_number(editors.scale.text())
            except ValueError as error:
                raise InputError(f"The scale of channel {column}: {error}.") from None
            chosen[role] = Selection(column=column, unit=unit, scale=scale)
        return chosen
