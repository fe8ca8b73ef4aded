"""A record's channels: their plots above, and their figures below."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget

from lifegui.formatting import number
from lifegui.mechanics.progress import Monitor, in_order
from lifegui.signals.overview import Overview
from lifegui.signals.quality import flags
from lifegui.ui.forms.result_table import ResultTable
from lifegui.ui.plots.lanes import LanePlot
from lifegui.ui.records.looks import Against, Crossings, Look, Spectrum
from lifegui.ui.state.jobs import Job, Jobs
from lifegui.ui.widgets.basic import Choice, Text, column, panel, row, tooltip
from lifegui.ui.widgets.later import Later

_HEADINGS = ["No.", "Channel", "Unit", "Minimum", "Maximum", "Mean", "RMS", "Quality"]
_MOST_LANES = 128


class RecordBrowser(QSplitter):
    flagged = Signal(object)  # sentences on the channels' quality

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._jobs = jobs
        self.overview: Overview | None = None
        self.lanes, self.table, self.tabs = LanePlot(), ResultTable("Channels"), QTabWidget()
        self.spectrum, self.crossings, self.against = map(
            Later[Look], (Spectrum, Crossings, Against)
        )
        self.across, self.up = Choice(), Choice()
        choices = row(
            Text("Across", wrap=False), (self.across, 1), Text("Up", wrap=False), (self.up, 1)
        )
        self.tabs.addTab(self.lanes, "Channels")
        self.tabs.addTab(self.spectrum, "Spectrum")
        self.tabs.addTab(self.crossings, "Level crossings")
        self.tabs.addTab(panel(column(choices, (self.against, 1), margin=4)), "One against another")
        self.table.setToolTip("Select rows to plot only those channels. Ctrl+A takes them all.")
        self.addWidget(self.tabs)
        self.addWidget(self.table)
        self.setStretchFactor(0, 1)
        self.setSizes([460, 150])
        self.table.itemSelectionChanged.connect(self._draw)
        for signal in (self.tabs.currentChanged, self.across.activated, self.up.activated):
            signal.connect(self._draw)

    def _start(
        self, label: str, work: Callable[[Monitor], Any], done: Callable[[Any], None]
    ) -> None:
        self._jobs.start(Job(label, label, work, done))

    def show_record(self, overview: Overview | None) -> None:
        for label in ("Checking the channels", "Plotting"):
            self._jobs.drop(label)
        self.overview = None
        for plot in (self.spectrum, self.crossings, self.against):
            plot.fill(Look.wipe)
        if overview is None:
            self.table.put([_HEADINGS])
            self.lanes.draw(None)
            return
        table, loads = overview.record.table, overview.loads
        rows = [
            [
                str(table.number_of(i)),
                c.name,
                c.unit,
                *map(number, (o.low, o.high, o.mean, o.rms)),
                "…",
            ]
            for i, (c, o) in enumerate(zip(table.channels, overview.outlines, strict=True))
        ]
        self.table.put([_HEADINGS, *rows])
        entries = [(table.label(index), index) for index in range(len(rows))]
        self.across.offer(entries, loads[0])
        self.up.offer(entries, loads[min(1, len(loads) - 1)])
        self.overview = overview
        self._draw()
        self._start(
            "Checking the channels",
            lambda monitor: list(in_order(lambda i: flags(table, i), range(len(rows)), monitor)),
            self._show_flags,
        )

    def _show_flags(self, found: list[dict[str, str]]) -> None:
        assert self.overview is not None
        table, last = self.overview.record.table, len(_HEADINGS) - 1
        for index, own in enumerate(found):
            self.table.put_cell(
                index, last, ", ".join(own) or "good", tooltip(" ".join(own.values()))
            )
        self.flagged.emit(
            [
                f"Channel {table.label(i)} {text}"
                for i, own in enumerate(found)
                for text in own.values()
            ]
        )

    def _draw(self) -> None:
        if (overview := self.overview) is None:
            return
        selected = {index.row() for index in self.table.selectedIndexes()}
        chosen = [index for index in overview.loads if index in selected] or overview.loads
        looks = dict(enumerate((self.spectrum, self.crossings, self.against), 1))
        if self.tabs.currentWidget() is self.lanes:
            is_cut = len(chosen) > _MOST_LANES
            self.lanes.caption = f"The first {_MOST_LANES}. Select others below." * is_cut
            self.lanes.draw(overview, chosen[:_MOST_LANES])
        elif later := looks.get(self.tabs.currentIndex()):
            look = later.page
            pair = [self.across.currentData(), self.up.currentData()]
            indices = pair if later is self.against else look.channels(overview, chosen)
            self._start(
                "Plotting",
                lambda _: look.work(overview, indices),
                lambda found: look.show_found(overview, indices, found),
            )
