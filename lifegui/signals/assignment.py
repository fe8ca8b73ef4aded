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
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.recipe import Recipe, all_finite
from lifegui.signals.roles import COMPONENTS, ROLES, plain_name, role_named
from lifegui.signals.table import Channel, Table
from lifegui.signals.to_stress import GAUGES, LOADS

_COUNTER = re.compile(r"index|i|n|no|nr|row|record|sample|point|step|cycles?|count|id")
_MAYBE_SHEAR = re.compile(r"tau|τ|shear|tors|torq|schub|xy|s12|кас|剪")
_NO_STRESS = re.compile(r"strain|dehn|gau?ge|force|kraft|moment|displ|weg|accel|volt|temp")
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


def _quantity(channel: Channel) -> str | None:
    unit = units.find(channel.unit)
    return unit.quantity if unit else None


def is_stress(channel: Channel) -> bool:
    return _quantity(channel) == "stress"


def _evident_role(channel: Channel) -> str | None:
    if plain_name(channel.name) == "t":  # time or temperature: only the unit or case can tell
        known = _quantity(channel)
        if known:
            return known if known in ("time", "temperature") else None
        return "time" if channel.name == "t" else None
    return role_named(channel.name)


def _could_be_stress(channel: Channel) -> bool:
    if channel.unit:
        return _quantity(channel) == "stress" or not units.is_unit(channel.unit)
    return not _COUNTER.fullmatch(plain_name(channel.name))


def _could_be_time(channel: Channel) -> bool:
    return not channel.unit or _quantity(channel) == "time"


def guess_roles(table: Table, wanted: Collection[str] = ROLES) -> tuple[dict[str, int], bool]:
    """Roles that the channels' names give (as indices), and whether they leave no doubt."""
    evident = [_evident_role(channel) for channel in table.channels]
    roles = {
        role: index
        for index, role in enumerate(evident)
        if role is not None and role in wanted and evident.count(role) == 1
    }
    unexplained = [
        index
        for index, channel in enumerate(table.channels)
        if evident[index] is None and _could_be_stress(channel) and not _is_row_count(table, index)
    ]
    if "stress" in wanted and len(unexplained) == 1 and not {"stress", *COMPONENTS} & {*evident}:
        channel = table.channels[unexplained[0]]
        alone = len(table.channels) - evident.count("time") == 1
        fits = is_stress(channel) or (alone and not _NO_STRESS.search(channel.name.casefold()))
        if fits and not _MAYBE_SHEAR.search(channel.name.casefold()):
            roles["stress"] = unexplained.pop()
    if "stress" in roles and "sigma_x" not in evident and roles.keys() & set(COMPONENTS):
        roles["sigma_x"] = roles.pop("stress")
    doubts = [
        unexplained,
        [role for role in evident if role in wanted and role != "time" and evident.count(role) > 1],
        [name for name in table.unread if role_named(name) in {*wanted} - {"time"}],
        "stress" in roles and "sigma_x" in roles,
        not roles.keys() - {"time"},
    ]
    return roles, not any(doubts)


def _is_row_count(table: Table, index: int) -> bool:
    """A nameless 0, 1, 2, … before named channels, as data-frame libraries write."""
    channel = table.channels[index]
    among_named = index == 0 and not channel.name and any(c.name for c in table.channels)
    return among_named and bool((np.diff(channel.values) == 1).all())


def complete_selections(
    table: Table, given: Mapping[str, Selection], wanted: Collection[str]
) -> dict[str, Selection]:
    """`given`, with the time found, and the loads too if none was given."""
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
        if index not in taken and (role != "time" or _could_be_time(table.channels[index]))
    }
    return {**found, **given}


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
        row = int(rows[int(np.argmax(backwards)) + 1])
        raise InputError(
            f"{table.place(row)}: time runs backwards. Sort the rows, or split the file there."
        )


def _unused_warnings(table: Table, selections: Mapping[str, Selection]) -> list[str]:
    """A stress component that the file names, but that would count as zero."""
    used = set()
    for role, selection in selections.items():
        with located(role):
            used.add(table.index_of(selection.column))
    return [
        f"Channel {table.label(index)} has no role, so {role} is taken as zero."
        for index, role in enumerate(map(_evident_role, table.channels))
        if role in COMPONENTS and role not in selections and index not in used
        if selections.keys() & set(COMPONENTS)
    ]


def build_oscillogram(
    table: Table, selections: Mapping[str, Selection], recipe: Recipe, source: Sequence[Path] | str
) -> Oscillogram:
    """`source` is the files that the table was read from, or else just a name."""
    if "stress" in selections and selections.keys() & set(COMPONENTS):
        raise InputError("give either stress or its components, not both. Use sigma_x for stress.")
    if not selections.keys() - {"time"}:
        raise InputError(f"no channel has a role other than time. Give one. {table.listing()}")
    channels, names, time_unit = {}, {}, "h"
    notices = [notice("reading", text) for text in table.warnings]
    notices += [notice("role", text) for text in _unused_warnings(table, selections)]
    for role, selection in selections.items():
        with located(role):
            channel = table.channels[table.index_of(selection.column)]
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
