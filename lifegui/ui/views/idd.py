"""The IDD view: the trajectory being drawn while the damage accumulates."""

from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.idd.compute import redraw
from lifegui.formatting import number
from lifegui.mechanics.blocks import LONG
from lifegui.mechanics.idd.trajectory import Trajectory
from lifegui.signals.oscillogram import Oscillogram
from lifegui.ui.plots.axis import Axis
from lifegui.ui.plots.history import HistoryPlot, HistoryStack, Timeline, Trace
from lifegui.ui.plots.oscillogram import trace_channels
from lifegui.ui.plots.plot import Plot
from lifegui.ui.state.jobs import Job
from lifegui.ui.state.workspace import State, Status, Workspace
from lifegui.ui.views.base import AnalysisView
from lifegui.ui.views.idd_plane import LAYERS, PLANES, PrincipalPlane
from lifegui.ui.views.sn_page import SnTab
from lifegui.ui.widgets import theme
from lifegui.ui.widgets.basic import Choice, Text, button, column, panel, row
from lifegui.ui.widgets.playback import Playback

_DRAWING_JOB = "idd drawing"
_PLANE_DELAY_MS = 150
_LIVE_FRAME_MS = 100


class IddView(AnalysisView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        stress = self.shown.unit("MPa")
        self.trajectory: Trajectory | None = None
        self._given_k: list[float] = []
        self._growing: list[Trace] = []
        self._has_played = False
        self.plane = PrincipalPlane(self.shown)
        self.stresses = HistoryPlot(Axis("Stress", stress))
        self.rotation = HistoryPlot(Axis("Δτ", stress), "Axes' rotation, per step")
        self.damage = HistoryPlot(Axis("D"), "Damage")
        self.histories = HistoryStack(self.stresses, self.rotation, self.damage)
        self.playback, self.layer, self.readout = Playback(), Choice(), Text(wrap=False)
        self.readout.setMinimumWidth(100)
        self.layer.setMinimumContentsLength(17)
        self.layer.setToolTip("What the plane shows")
        for key, label in LAYERS.items():
            self.layer.addItem(label, key)
        self.axes = Choice()
        self.axes.setMinimumContentsLength(7)
        self.axes.setToolTip("The plane in which the path is drawn")
        self.axes.offer([(label, label) for label in PLANES], None)
        self.axes.activated.connect(self._draw_plane)
        self.worst = button(
            "Worst stretch", self.jump_to_worst, "Jump to the most damaging stretch"
        )
        plots = row((self.plane, 8), (self.histories, 7))
        self.tabs, self.lines = QTabWidget(documentMode=True), SnTab(workspace.jobs)
        page = panel(
            column(
                (plots, 1),
                row(self.axes, self.layer, (self.readout, 1)),
                row((self.playback, 1), self.worst),
            )
        )
        self.tabs.addTab(page, "Path and damage")
        self.tabs.addTab(self.lines, "S-N lines and the part")
        self.set_body(column(self.tabs))

        self.playback.moved.connect(self._show_point)
        self.histories.moved.connect(self._seek_position)
        self.layer.activated.connect(self._draw_plane)
        self._live = QTimer(self, interval=_LIVE_FRAME_MS)
        self._live.timeout.connect(self._follow_job)
        self._plane_due = QTimer(self, interval=_PLANE_DELAY_MS, singleShot=True)
        self._plane_due.timeout.connect(self._draw_plane)

    def wipe(self) -> None:
        self.workspace.jobs.drop(_DRAWING_JOB)
        self._live.stop()
        self.playback.pause()
        self.trajectory, self._has_played = None, False
        self.plane.wipe()
        self.lines.wipe()
        self.histories.begin(Timeline.by_sample(1))
        self.readout.put("")

    def draw_pending(self, inputs: Inputs[Any], state: State) -> bool:
        self.workspace.jobs.drop(_DRAWING_JOB)
        drawing = state.drawing
        if state.status is not Status.RUNNING or not isinstance(drawing, Trajectory):
            self._live.stop()
            self.playback.pause()
            return False
        if drawing is not self.trajectory:
            self._show_trajectory(inputs, drawing)
            self._live.start()
        return True

    def draw(self, inputs: Inputs[Any], state: State) -> None:
        self._live.stop()
        if isinstance(state.drawing, Trajectory):
            self._show_finished(inputs, state.drawing)
        elif result := state.result:
            self.wipe()
            self.workspace.jobs.start(
                Job(
                    _DRAWING_JOB,
                    f"Drawing {inputs.name}",
                    lambda monitor: redraw(inputs, result, monitor),
                    lambda trajectory: self._show_finished(inputs, trajectory),
                )
            )
        if state.result:
            self.lines.draw(self.workspace.project.inputs(self.key), state.result)

    def _show_finished(self, inputs: Inputs[Any], trajectory: Trajectory) -> None:
        was_followed = trajectory is self.trajectory
        self._show_trajectory(inputs, trajectory)
        if not self._has_played:
            self._has_played = True
            self.playback.seek(0)
            self.playback.play()
        elif was_followed:
            self.playback.seek(trajectory.size - 1)

    def _show_trajectory(self, inputs: Inputs[Any], trajectory: Trajectory) -> None:
        is_new, self.trajectory = trajectory is not self.trajectory, None
        self.playback.set_length(trajectory.size, trajectory.cycle_steps, trajectory.steps)
        self.trajectory, self._given_k = trajectory, [line.k for line in inputs.material.sn]
        record = inputs.stress_record()
        has_no_turns = not (record.block_tables[:2, 2].any() and trajectory.may_turn)
        if is_new or has_no_turns != self.rotation.isHidden():
            self.rotation.setHidden(has_no_turns)
            self._trace_histories(record, trajectory)
        self._grow()
        if trajectory.size < LONG:
            self._draw_plane()
        else:  # all at once, they would hold the window
            self._plane_due.start()

    def _trace_histories(self, record: Oscillogram, trajectory: Trajectory) -> None:
        steps, colours = trajectory.steps, theme.current()
        self.histories.begin(Timeline.of(record, trajectory.path.segments, self.shown), cursor=True)
        trace_channels(self.stresses, record, "stress")
        self._growing = [
            self.rotation.trace(trajectory.delta_tau, "", colours.colour(3), steps, count=0),
            self.damage.trace(trajectory.damage, "", colours.faint, steps, count=0),
        ]
        self._so_far = self.damage.trace(trajectory.damage, "", colours.accent, steps, count=0)
        # Without a floor, rounding in a proportional load would fill the plot.
        floor = trajectory.reach / trajectory.cycle_steps / 2
        self.rotation.box.setLimits(minYRange=float(self.rotation.y_axis.to_view(floor)))

    def _draw_plane(self) -> None:
        self._plane_due.stop()
        plane = PLANES[self.axes.currentData()]
        self.layer.setEnabled(plane is None)
        if self.trajectory:
            self.plane.draw(self.trajectory, self._given_k, self.layer.currentData(), plane)
            self._show_point(self.playback.index)

    def _grow(self) -> None:
        for trace in self._growing:
            trace.count = self.trajectory.filled if self.trajectory else 0
        self.rotation.redraw()
        self.damage.redraw()

    def _follow_job(self) -> None:
        if self.trajectory and self.trajectory.filled:
            self._has_played = self._has_played or not self.trajectory.complete
            self._grow()
            self.playback.seek(self.trajectory.filled - 1)

    def _seek_position(self, position: float) -> None:
        if self.trajectory:
            self.playback.seek(round(position * self.trajectory.steps))

    def _show_point(self, index: int) -> None:
        trajectory = self.trajectory
        if trajectory is None:
            return
        index = max(min(index, trajectory.filled - 1), 0)
        if not self._plane_due.isActive():
            self.plane.show_point(index)
        self.histories.place_cursor(index / trajectory.steps)
        self._so_far.count = index + 1
        self.damage.redraw([self._so_far])
        stresses = {"σ′": trajectory.first, "σ″": trajectory.second, "Δτ": trajectory.delta_tau}
        parts = [
            f"{n} {self.shown.text(round(float(v[index]), 4), 'MPa')}" for n, v in stresses.items()
        ]
        parts += [
            f"ΔD {number(trajectory.delta_damage[index], 3)}",
            f"D {number(trajectory.damage[index])}",
        ]
        self.readout.put("\u00a0\u00a0·\u00a0\u00a0".join(parts))

    def report_plots(self, brief: bool) -> list[tuple[Plot, str]]:
        if self._plane_due.isActive():
            self._draw_plane()
        self.playback.seek(self.playback.slider.maximum())
        histories: list[tuple[Plot, str]] = [
            (self.stresses, "The stresses"),
            (self.damage, "The damage as it adds up"),
        ]
        return (
            histories if brief else [*histories, (self.plane, "The path, coloured by its damage")]
        )

    def jump_to_worst(self) -> None:
        if trajectory := self.trajectory:
            width = max(min(trajectory.cycle_steps, trajectory.size // 8), 1)
            start, stop = trajectory.worst_stretch(width)
            self.playback.seek(stop)
            margin = 5 * trajectory.cycle_steps
            ends = max(start - margin, 0), min(stop + margin, trajectory.size)
            self.histories.zoom(*(end / trajectory.steps for end in ends))
