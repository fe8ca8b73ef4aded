"""From a table to an oscillogram: which channel plays which role, in what unit."""

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import field_validator

from lifegui.errors import InputError, located
from lifegui.mechanics.arrays import Floats
from lifegui.notices import notice
from lifegui.schema import Model, param
from lifegui.signals import units
from lifegui.signals.cleaning import bridged
from lifegui.signals.guessing import could_be_time, evident_role, guess_roles, quantity_of
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.readers.text.dates import clock_changes
from lifegui.signals.recipe import Recipe, all_finite
from lifegui.signals.role_checks import role_notices
from lifegui.signals.roles import COMPONENTS, ROLES
from lifegui.signals.table import Channel, Table
from lifegui.signals.to_stress import GAUGES, LOADS

_OTHER_STRESS_UNIT = re.compile(
    r"(?<![a-z])(ksi|psi|[kg]?pa|kn|lbf|[µμ]m/m)(?![a-z])", re.IGNORECASE
)


class Selection(Model):
    """One channel in one role. The scale applies before the unit."""

    column: int | str = param(..., "Channel")
    unit: str | None = param(None, "Unit")
    scale: float = param(1.0, "Scale")

    @field_validator("column", mode="before")
    @classmethod
    def _number_or_name(cls, column: Any) -> Any:
        if not isinstance(column, int | str):
            raise ValueError("give the channel's number, from 1, or its name in quotes.")
        return column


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
        return {**loads, **_hottest_channel(table, loads), **given}
    guessed, certain = guess_roles(table, wanted)
    if given.keys() - {"time", "temperature"} or ("temperature" in given and not certain):
        guessed = {
            role: index for role, index in guessed.items() if role in ("time", "temperature")
        }
    elif not certain:
        example = next(role for role in wanted if role != "time")
        raise InputError(
            "the file does not say which channel is which. Give their roles under [history], "
            f"as in {example} = {len(table.channels)}. {table.listing()}"
        )
    taken = set()
    for role, selection in given.items():
        with located(role):
            taken.add(table.index_of(selection.column))
    found = {
        role: Selection(column=index + 1)
        for role, index in guessed.items()
        if index not in taken and (role != "time" or could_be_time(table.channels[index]))
    }
    return {**found, **given}


def _is_temperature(channel: Channel) -> bool:
    is_named = evident_role(channel) == "temperature"
    if not channel.unit:
        return is_named
    return quantity_of(channel) == "temperature" and (is_named or len(channel.unit) > 1)


def _hottest_channel(table: Table, taken: Mapping[str, Selection]) -> dict[str, Selection]:
    """For an analysis that only checks the temperature, so that no doubt about it stops one."""
    used = {table.index_of(selection.column) for selection in taken.values()}
    peaks = {
        index: units.unit_of("temperature", channel.unit or "°C").to_base(np.nanmax(channel.values))
        for index, channel in enumerate(table.channels)
        if _is_temperature(channel)
        if index not in used and np.isfinite(channel.values).any()
    }
    return {"temperature": Selection(column=max(peaks, key=peaks.__getitem__) + 1)} if peaks else {}


def _in_base_unit(role: str, channel: Channel, selection: Selection) -> Floats:
    stated = selection.unit or channel.unit
    values = channel.values if selection.scale == 1 else channel.values * selection.scale
    if stated.strip() in ("", "-") and role not in LOADS:
        return values
    return np.asarray(units.unit_of(ROLES[role].quantity, stated).to_base(values))


def _refuse_gaps(channels: Mapping[str, Floats], table: Table) -> None:
    gaps = {
        role: int(np.argmin(np.isfinite(v))) for role, v in channels.items() if not all_finite(v)
    }
    if gaps:
        role = min(gaps, key=gaps.__getitem__)
        raise InputError(
            f"{table.place(gaps[role])}: {role} is missing, NaN or infinite. Mend the row, "
            'or set gaps = "skip" or gaps = "interpolate" under [history].'
        )


def _check_time(time: Floats, table: Table) -> None:
    rows: Any = range(len(time))
    if not all_finite(time):
        rows = np.flatnonzero(np.isfinite(time))
        time = time[rows]
    backwards = time[1:] < time[:-1]
    if backwards.any():
        step = int(np.argmax(backwards))
        advice = "Sort the rows, or split the file there."
        if clock_changes(time * 3600)[step]:
            advice = (
                "It goes back an hour, as when summer time ends, so sorting would mix two hours. "
                "Set summer_time = true under [history], or export the time as UTC."
            )
        raise InputError(f"{table.place(int(rows[step + 1]))}: time runs backwards. {advice}")


def build_oscillogram(
    table: Table,
    selections: Mapping[str, Selection],
    recipe: Recipe,
    source: Sequence[Path] | str,
    checks_temperature: bool = False,
) -> Oscillogram:
    """`source` is the files that the table was read from, or else just a name.

    A temperature that is only checked, and gives no number, has its gaps bridged.
    """
    if "stress" in selections and selections.keys() & set(COMPONENTS):
        raise InputError("give either stress or its components, not both. Use sigma_x for stress.")
    if not selections.keys() - {"time"}:
        raise InputError(f"no channel has a role other than time. Give one. {table.listing()}")
    channels, names, time_unit = {}, {}, "h"
    notices = [notice("reading", text) for text in table.warnings]
    indices: dict[str, int] = {}
    for role, selection in selections.items():
        with located(role):
            channel = table.channels[indices.setdefault(role, table.index_of(selection.column))]
            stated = selection.unit or channel.unit
            if role == "time" and not stated:
                time_unit = ""
                continue
            channels[role], names[role] = _in_base_unit(role, channel, selection), channel.name
        if role == "time":
            time_unit = units.unit_of("time", stated).symbol
        hint = _OTHER_STRESS_UNIT.search(table.preamble)
        if ROLES[role].quantity == "stress" and not stated and hint:
            notices.append(
                notice(
                    "unit",
                    f"{role} was read in MPa, but the file's header mentions {hint[0]}. "
                    "State the channel's unit.",
                )
            )
    converted = {role for role, selection in selections.items() if selection.scale != 1}
    stated_units = {role: selection.unit for role, selection in selections.items()}
    notices += role_notices(table, indices, stated_units, converted)
    if checks_temperature and not all_finite(given := channels.get("temperature", np.zeros(1))):
        channels["temperature"] = bridged(
            given, np.isfinite(given), np.arange(table.rows, dtype=float)
        )
    if "time" not in channels and table.step:
        channels["time"], time_unit = np.arange(table.rows) * (table.step / 3600), "s"
    if recipe.gaps == "refuse":
        _refuse_gaps(channels, table)
    if "time" in channels:
        _check_time(channels["time"], table)
    files = () if isinstance(source, str) else tuple(source)
    name, origin = files[0].stem if files else str(source), ", ".join(path.name for path in files)
    record = Oscillogram(
        name, channels, time_unit, origin, tuple(notices), files=files, names=names
    )
    is_plain = recipe == Recipe() and not channels.keys() & {*LOADS, *GAUGES}
    return record if is_plain else record.made_by(recipe)
