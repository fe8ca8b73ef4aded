"""Undo and redo. A project is immutable, so a step is simply the project as it was."""

import time
from dataclasses import dataclass

from lifegui.project.document import Project

_MOST_STEPS = 200
_SAME_GESTURE_SECONDS = 1.0


@dataclass(frozen=True)
class Snapshot:
    project: Project
    selection: str


class History:
    def __init__(self) -> None:
        self.past: list[Snapshot] = []
        self.future: list[Snapshot] = []
        self._gesture, self._when = "", 0.0

    def record(self, before: Snapshot, gesture: str = "") -> None:
        """Edits in quick succession with one `gesture`, such as a drag, make one step."""
        now = time.monotonic()
        if not (gesture and gesture == self._gesture and now - self._when < _SAME_GESTURE_SECONDS):
            self.past = [*self.past[-_MOST_STEPS + 1 :], before]
        self.future, self._gesture, self._when = [], gesture, now

    def step(self, current: Snapshot, back: bool) -> Snapshot:
        source, target = (self.past, self.future) if back else (self.future, self.past)
        self._gesture = ""
        target.append(current)
        return source.pop()
