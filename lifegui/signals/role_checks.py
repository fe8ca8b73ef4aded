"""Channels that are left out, used twice, or used against their own name or unit."""

from collections.abc import Collection, Iterator, Mapping

from lifegui.notices import Notice, notice
from lifegui.signals import units
from lifegui.signals.guessing import COUNTER, MAYBE_SHEAR, NO_STRESS, evident_role, is_stress
from lifegui.signals.roles import COMPONENTS, ROLES, plain_name
from lifegui.signals.table import Channel, Table
from lifegui.signals.to_stress import GAUGES

_SAME = {"stress": "sigma_x", **dict.fromkeys(GAUGES, "strain")}


def _named_for(channel: Channel) -> str | None:
    if role := evident_role(channel):
        return role
    return "tau_xy" if is_stress(channel) and MAYBE_SHEAR.search(channel.name.casefold()) else None


def _left_out(table: Table, indices: Mapping[str, int]) -> Iterator[str]:
    filled = {_SAME.get(role, role) for role in indices}
    if "strain" in indices or not filled & {*COMPONENTS}:
        return
    for index, role in enumerate(map(_named_for, table.channels)):
        lacking = _SAME.get(role or "", role)
        if lacking in COMPONENTS and lacking not in filled and index not in indices.values():
            yield f"Channel {table.label(index)} has no role, so {lacking} is taken as zero."


def _used_twice(table: Table, indices: Mapping[str, int]) -> Iterator[str]:
    for index in dict.fromkeys(indices.values()):
        if len(roles := [role for role in indices if indices[role] == index]) > 1:
            yield f"Channel {table.label(index)} serves as both {' and '.join(roles)}."


def _is_against_name(channel: Channel, role: str, is_scaled: bool) -> bool:
    named, quantity = _named_for(channel), ROLES[role].quantity
    if named is None:
        other = NO_STRESS.search(channel.name.casefold()) and not (is_scaled or channel.unit)
        return quantity == "stress" and bool(other or COUNTER.fullmatch(plain_name(channel.name)))
    if _SAME.get(named, named) == _SAME.get(role, role):
        return False
    if {named, role} == {"stress", "sigma_y"}:  # a lone normal stress has no axis
        return False
    # A scale can turn one quantity into another, but neither a time into a load nor σx into τxy.
    return not is_scaled or ROLES[named].quantity in ("time", quantity)


def role_notices(
    table: Table,
    indices: Mapping[str, int],
    stated: Mapping[str, str | None],
    scaled: Collection[str],
) -> list[Notice]:
    """By role: its channel's index, and the unit that was given for it. `scaled` have a scale."""
    found = [*_left_out(table, indices), *_used_twice(table, indices)]
    for role, index in indices.items():
        channel, label, unit = table.channels[index], table.label(index), stated[role]
        if _is_against_name(channel, role, role in scaled):
            found.append(f"Channel {label} is used as {role}, against its name. Check its role.")
        elif (
            unit
            and role not in scaled
            and units.is_unit(channel.unit)
            and units.find(channel.unit) != units.find(unit)
        ):
            found.append(f"Channel {label} is read in {unit}, against the file's unit. Check it.")
    return [notice("role", text) for text in found]
