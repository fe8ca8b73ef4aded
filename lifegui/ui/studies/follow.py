"""Following a running rig: the trajectory, the damage so far and the projected life."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.idd.following import Follower, SoFar
from lifegui.errors import InputError
from lifegui.formatting import number
from lifegui.notices import sentences
from lifegui.signals.roles import COMPONENTS
from lifegui.signals.selection import Selection
from lifegui.ui.dialogs.base import Dialog
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state import preferences
from lifegui.ui.state.jobs import Job, Jobs, describe
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.banner import Banner
from lifegui.ui.widgets.basic import Text, button, column, row

_POLL_MS = 300


class FollowDialog(Dialog):
    def __init__(self, parent: QWidget, inputs: Inputs[Any], path: Path) -> None:
        super().__init__(parent, f"Follow {path.name}", None, (1100, 660))
        self._inputs, self._path, self._shown = inputs, path, preferences.unit_system()
        self.banner, self.jobs, stress = Banner(), Jobs(self), self._shown.unit("MPa")
        self.plane = Plot(Axis("σ′", stress), Axis("σ″", stress), "Latest path", equal_scale=True)
        self.damage = Plot(Axis("Sample"), Axis("D"), "Damage")
        self.channels = {role: QLineEdit(placeholderText="by its name") for role in COMPONENTS}
        self.stretch = QSpinBox(minimum=2, maximum=10**7, value=1000, suffix=" samples")
        self.stretch.setToolTip("Used unless the analysis's settings give a static level.")
        self.stretch.setEnabled(not isinstance(inputs.settings.static_level, tuple))
        self.finish = button("File is finished", self._finish, "Also take an unended last line")
        self._timer = QTimer(self, singleShot=True, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self.finished.connect(self._stop)
        labels = (Text(f"{name} channel", wrap=False) for name in ("σx", "σy", "τxy"))
        fields = [
            part for pair in zip(labels, self.channels.values(), strict=True) for part in pair
        ]
        self.setLayout(
            column(
                self.banner,
                row(
                    *fields,
                    Text("Static level from the first", wrap=False),
                    self.stretch,
                    button("Start again", self.start),
                ),
                (row((self.plane, 1), (self.damage, 1)), 1),
                row(self.finish, None, self.buttons),
                margin=12,
            )
        )
        self.start()

    def _stop(self) -> None:
        self._timer.stop()
        self.jobs.shut_down()

    def start(self) -> None:
        self._stop()
        texts = {role: field.text().strip() for role, field in self.channels.items()}
        given = {role: Selection(column=text) for role, text in texts.items() if text}
        self._is_finished, self._drawn = False, SoFar()
        self.plane.wipe()
        self.damage.wipe()
        self.finish.setEnabled(True)
        try:
            self.follower = Follower(self._inputs, self._path, given, self.stretch.value())
        except InputError as error:
            self._fail(error)
            return
        self._poll()

    def _finish(self) -> None:
        self._is_finished = True
        self.finish.setEnabled(False)

    def _poll(self) -> None:
        follower, finished = self.follower, self._is_finished

        def done(so_far: SoFar) -> None:
            self._show(so_far, finished and not follower.file.is_behind)
            if follower.file.is_behind or not finished:
                self._timer.start(0 if follower.file.is_behind else _POLL_MS)

        self.jobs.start(
            Job("follow", "Reading", lambda m: follower.poll(m, finished), done, self._fail)
        )

    def _fail(self, error: Exception) -> None:
        self.finish.setEnabled(False)
        so_far = f" The damage until then was {number(self._drawn.damage)}."
        message = describe(error) + (so_far if self._drawn.level else "")
        self.banner.put("Stopped", message, colour=theme.current().error)

    def _show(self, so_far: SoFar, finished: bool) -> None:
        if so_far.level is None:
            waiting = f"{so_far.samples} samples so far. The first stretch is not complete."
            self.banner.put("Waiting", waiting, colour=theme.current().muted)
            return
        life = f"{number(so_far.life_samples)} samples"
        if so_far.life_hours is not None:
            life = self._shown.text(so_far.life_hours, "h")
        level = self._shown.text([round(stress, 3) for stress in so_far.level], "MPa")
        self.banner.put(
            f"Damage {number(so_far.damage)}, projected life {life}",
            [
                ("Finished at" if finished else "Following, at", f"{so_far.samples} samples"),
                ("Material", self._inputs.material.name),
                ("Static level σx, σy, τxy", level),
            ],
            sentences(self.follower.notices, preferences.unit_system()),
        )
        if so_far.marks is not self._drawn.marks:
            for plot, points in ((self.plane, so_far.trail), (self.damage, so_far.marks)):
                plot.wipe()
                plot.line(points[:, 0], points[:, 1], width=1)
                plot.points(points[-1:, 0], points[-1:, 1], colour=theme.current().text)
                plot.frame()
        self._drawn = so_far
