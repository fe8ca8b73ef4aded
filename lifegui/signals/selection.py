"""Which channel, or which formula over channels, plays a role."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, Self

import numpy as np
from pydantic import field_validator, model_validator

from lifegui.errors import InputError, located
from lifegui.formatting import editable
from lifegui.schema import Model, param
from lifegui.signals import units
from lifegui.signals.formula import Formula
from lifegui.signals.guessing import could_be_time, evident_role, guess_roles, quantity_of
from lifegui.signals.table import Channel, Table


class Selection(Model):
    """The scale applies before the unit."""

    column: int | str | None = param(None, "Channel")
    formula: str | None = param(None, "Formula")
    unit: str | None = param(None, "Unit")
    scale: float = param(1.0, "Scale")
    bridged: bool = param(False, "Gaps are bridged", "For a temperature that is only checked.")

    @field_validator("column", mode="before")
    @classmethod
    def _number_or_name(cls, column: Any) -> Any:
        if not isinstance(column, int | str | None):
            raise ValueError("give the channel's number, from 1, or its name in quotes.")
        return column

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.column is None) == (self.formula is None):
            raise ValueError("give either a column or a formula.")
        if self.formula is not None:
            Formula.parsed(self.formula)
        return self

    def indices(self, table: Table) -> list[int]:
        """Of the channels that it draws on."""
        if self.column is not None:
            return [table.index_of(self.column)]
        return list(dict.fromkeys(Formula.parsed(self.formula or "").channels(table).values()))

    def channel(self, table: Table) -> Channel:
        """Before the scale. A formula's result has no unit of its own."""
        if self.column is not None:
            return table.channels[table.index_of(self.column)]
        name = " ".join(table.channels[index].name for index in self.indices(table))
        return Channel(name, "", Formula.parsed(self.formula or "").values(table))

    def respelt(self, table: Table, spelling: Callable[[int, str], int | str]) -> Self:
        """With each channel as `spelling` gives it, from its index and how it was spelt."""
        if self.column is not None:
            column = spelling(table.index_of(self.column), str(self.column))
            return self.model_copy(update={"column": column})
        text = Formula.parsed(self.formula or "").respelt(table, lambda *at: str(spelling(*at)))
        return self.model_copy(update={"formula": text})

    def in_words(self, table: Table, usual_unit: str) -> str:
        labels = [table.label(index) for index in self.indices(table)]
        source = f"channel {labels[0]}" if self.formula is None else self.formula
        scale = "" if self.scale == 1 else f", times {editable(self.scale)}"
        is_unstated = self.formula or not table.channels[self.indices(table)[0]].unit
        unit = f", in {self.unit or usual_unit}" if self.unit or is_unstated else ""
        drawn = f"; from channel {', '.join(labels)}" if self.formula and labels else ""
        return source + scale + unit + drawn


Roles = Mapping[str, Selection]


def used_channels(table: Table, roles: Roles) -> set[int]:
    used = set()
    for role, selection in roles.items():
        with located(role):
            used |= {*selection.indices(table)}
    return used


def numbered(table: Table, indices: Mapping[str, int]) -> dict[str, Selection]:
    return {role: Selection(column=table.number_of(index)) for role, index in indices.items()}


def complete_selections(
    table: Table,
    given: Mapping[str, Selection],
    wanted: Collection[str],
    checks_temperature: bool = False,
) -> dict[str, Selection]:
    """`given`, with the time found, and the loads too if none was given."""
    if checks_temperature:
        loads = {role: each for role, each in given.items() if role != "temperature"}
        loads = complete_selections(table, loads, [r for r in wanted if r != "temperature"])
        roles = {**loads, **_hottest_channel(table, loads), **given}
        if "temperature" in roles:
            roles["temperature"] = roles["temperature"].model_copy(update={"bridged": True})
        return roles
    guessed, certain = guess_roles(table, wanted)
    if given.keys() - {"time", "temperature"} or ("temperature" in given and not certain):
        guessed = {
            role: index for role, index in guessed.items() if role in ("time", "temperature")
        }
    elif not certain:
        example = next(role for role in wanted if role != "time")
        raise InputError(
            "the file does not say which channel is which. Give their roles under [history], "
            f"as in {example} = {table.numbers[-1]}. {table.listing()}"
        )
    taken = used_channels(table, given)
    plain = used_channels(table, {role: s for role, s in given.items() if s.formula is None})
    free = {
        role: index
        for role, index in guessed.items()
        if (role == "time" and could_be_time(table.channels[index]) and index not in plain)
        or (role != "time" and index not in taken)
    }
    found = numbered(table, free)
    return {**found, **given}


def _is_temperature(channel: Channel) -> bool:
    is_named = evident_role(channel) == "temperature"
    if not channel.unit:
        return is_named
    return quantity_of(channel) == "temperature" and (is_named or len(channel.unit) > 1)


def _hottest_channel(table: Table, taken: Mapping[str, Selection]) -> dict[str, Selection]:
    """For an analysis that only checks the temperature, so that no doubt about it stops one."""
    used = used_channels(table, taken)
    peaks = {
        index: units.unit_of("temperature", channel.unit or "°C").to_base(np.nanmax(channel.values))
        for index, channel in enumerate(table.channels)
        if _is_temperature(channel)
        if index not in used and np.isfinite(channel.values).any()
    }
    return numbered(table, {"temperature": max(peaks, key=peaks.__getitem__)} if peaks else {})
