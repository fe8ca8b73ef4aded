"""The generator of sinusoidal oscillograms."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lifegui.signals.generators import Sinusoid, Sinusoids
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.forms.form import Form
from lifegui.ui.plots.oscillogram import OscillogramPlots
from lifegui.ui.state import preferences
from lifegui.ui.widgets.basic import column, panel, row, scrolling


class SinusoidDialog(Dialog):
    made = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Generate sinusoids", "Add", (900, 560))
        self.form = Form(Sinusoids, preferences.unit_system())
        self.plots = OscillogramPlots()
        self.form.edited.connect(self._preview)
        self.form.checked.connect(lambda error: self.ok.setEnabled(not error))
        settings = scrolling(panel(column(self.form, None)))
        self.setLayout(column(row((settings, 2), (self.plots, 3)), self.buttons, margin=12))
        start = Sinusoids(sigma_x=Sinusoid(amplitude=200), tau_xy=Sinusoid(amplitude=100, phase=90))
        self.form.load(start)
        self._preview(start)

    def _preview(self, waves: Sinusoids) -> None:
        self._record = waves.oscillogram("Sinusoids")
        self.plots.draw(self._record)

    def accept(self) -> None:
        if self.form.commit():
            self.made.emit(self._record)
            super().accept()
