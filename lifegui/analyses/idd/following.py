"""IDD on a record that is still being written."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from lifegui.analyses.contract.kind import Inputs
from lifegui.analyses.idd.problem import law_of, static_level
from lifegui.analyses.idd.settings import IddSettings
from lifegui.errors import InputError, located
from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.idd.integral import integrate
from lifegui.mechanics.idd.path import LoadPath
from lifegui.mechanics.idd.trajectory import Trajectory
from lifegui.mechanics.progress import SILENT, Monitor
from lifegui.notices import Notice
from lifegui.signals.assignment import Selection, build_oscillogram, complete_selections
from lifegui.signals.following import GrowingFile
from lifegui.signals.recipe import Recipe
from lifegui.signals.roles import COMPONENTS

_TRAIL = 4000
_MOST_MARKS = 4000


@dataclass(frozen=True, eq=False)
class SoFar:
    """`marks` has rows of a sample count and the damage by then; `trail` the latest σ′ and σ″."""

    samples: int = 0
    damage: float = 0.0
    hours: float | None = None
    level: tuple[float, float, float] | None = None
    marks: Floats = field(default_factory=lambda: np.array([[1.0, 0.0]]))
    trail: Floats = field(default_factory=lambda: np.empty((0, 2)))

    @property
    def life_samples(self) -> float:
        """The whole life, if the load goes on as it has."""
        return (self.samples - 1) / self.damage if self.damage else math.inf

    @property
    def life_hours(self) -> float | None:
        if not self.hours:
            return None
        return self.hours / self.damage if self.damage else math.inf


class Follower:
    """Unless the settings give its values, the static level is that of the first `stretch`."""

    def __init__(
        self, inputs: Inputs[IddSettings], path: Path, given: Mapping[str, Selection], stretch: int
    ) -> None:
        inputs.require("sn")
        if inputs.settings.interpolation != "linear":
            raise InputError("a smooth path needs samples still to come. Use linear interpolation.")
        self._inputs, self._given, self._stretch = inputs, dict(given), stretch
        self.file, self.so_far = GrowingFile(path), SoFar()
        self._waiting, self._recent = np.empty((3, 0)), np.empty((3, 0))
        self.notices: tuple[Notice, ...] = ()

    def _read(self, finished: bool) -> None:
        if (table := self.file.read(finished)) is None:
            return
        with located(self.file.path):
            selections = complete_selections(table, self._given, ("time", *COMPONENTS, "stress"))
            record = build_oscillogram(table, selections, Recipe(), [self.file.path])
        # By name where there is one, since a pause in the record puts a time channel in front.
        for role, selection in selections.items():
            name = table.channels[table.index_of(selection.column)].name
            is_unique = name and [c.name for c in table.channels].count(name) == 1
            self._given[role] = selection.model_copy(update={"column": name} if is_unique else {})
        self.notices = record.notices
        new = np.array(record.components)[:, 1 if self.so_far.samples else 0 :]
        self._waiting = np.hstack([self._waiting, new])
        hours = None
        if record.time is not None:
            hours = (self.so_far.hours or 0.0) + float(record.time[-1] - record.time[0])
        self.so_far = replace(self.so_far, samples=self.so_far.samples + new.shape[1], hours=hours)

    def _level(self, finished: bool) -> tuple[float, float, float] | None:
        settings, first = self._inputs.settings, self._waiting[:, : self._stretch]
        is_known = isinstance(settings.static_level, tuple) or settings.mean_stress == "none"
        if not first.size or not (is_known or finished or first.shape[1] == self._stretch):
            return None
        return static_level(
            settings.model_copy(update={"repeat": False}), (first[0], first[1], first[2])
        )

    def poll(self, monitor: Monitor = SILENT, finished: bool = False) -> SoFar:
        """Take in what has been written since."""
        self._read(finished)
        level = self.so_far.level or self._level(finished and not self.file.is_behind)
        if level and self._waiting.shape[1] > 1:
            self._add_waiting(level, monitor)
        return self.so_far

    def _add_waiting(self, level: tuple[float, float, float], monitor: Monitor) -> None:
        before, law, (x, y, t) = self.so_far, law_of(self._inputs, level), self._waiting
        parts: list[Floats] = []
        path = LoadPath((x, y, t), "linear", False, level)
        integrate(path, law, monitor, on_chunk=lambda _, damage: parts.append(damage))
        damage = before.damage + np.cumsum(np.concatenate(parts), dtype=float)
        counts = before.samples - np.arange(len(damage))[::-1]
        marks = np.vstack([before.marks, np.column_stack([counts, damage])])
        spread = np.linspace(1, before.samples, _MOST_MARKS)
        self._recent = np.hstack([self._recent[:, :-1], self._waiting])[:, -_TRAIL:]
        x, y, t = self._recent
        drawn = Trajectory(
            replace(path, components=(x, y, t)), law, 1, np.ptp(self._recent) or 1, 1
        )
        drawn.extend(0, np.zeros(len(x) - 1))
        self._waiting = self._waiting[:, -1:]
        self.so_far = replace(
            before,
            damage=float(damage[-1]),
            level=level,
            marks=marks[np.unique(np.searchsorted(marks[:, 0], spread))],
            trail=np.column_stack([drawn.first, drawn.second]),
        )
