"""A tab's page that is built, and filled, only when it is looked at."""

from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from lifegui.ui.widgets.basic import column

W = TypeVar("W", bound=QWidget)


class Later(QWidget, Generic[W]):
    def __init__(self, make: Callable[[], W]) -> None:
        super().__init__()
        self._make, self._fill = make, list[Callable[[W], object]]()

    @cached_property
    def page(self) -> W:
        self.setLayout(column(page := self._make()))
        return page

    def fill(self, *steps: Callable[[W], object]) -> None:
        """In place of any filling that is still waiting."""
        self._fill = list(steps)
        if self.isVisible():
            self._catch_up()

    def _catch_up(self) -> None:
        steps, self._fill = self._fill, []
        for step in steps:
            step(self.page)

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()
