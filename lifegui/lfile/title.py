"""A report's title block, which a project keeps and an L-file gives as [report]."""

import datetime
from typing import Any

from pydantic import field_validator

from lifegui.schema import Model, param


class TitleBlock(Model):
    part: str = param("", "Part", "Its name and drawing number.", max_length=200)
    project: str = param("", "Project", max_length=200)
    author: str = param("", "Author", max_length=200)
    checker: str = param("", "Checker", max_length=200)
    date: str = param("", "Date", blank="the day of writing", max_length=50)
    remarks: str = param("", "Remarks", is_long=True, max_length=5000)

    @field_validator("*", mode="before")
    @classmethod
    def _as_text(cls, value: Any) -> Any:
        """TOML has dates and numbers of its own."""
        return str(value) if isinstance(value, datetime.date | int | float) else value
