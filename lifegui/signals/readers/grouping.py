"""From a file's loose channels to its tables, and from its tables to the chosen one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifegui.errors import InputError
from lifegui.formatting import number
from lifegui.signals.readers import limits
from lifegui.signals.table import Channel, ReadOptions, Table


@dataclass(frozen=True, eq=False)
class Loose:
    """`step` and `start` are in seconds. An uneven channel has its own `axis` instead."""

    channel: Channel
    group: str = ""
    step: float | None = None
    start: float | None = None
    axis: Channel | None = None
    pace: object = None  # a rate that cannot be put in seconds, which still keeps channels apart

    def goes_with(self, other: "Loose") -> bool:
        """Whether the two were sampled at the same instants."""
        rows, own, theirs = len(self.channel.values), self.step or 0, other.step or 0
        if (self.group, rows, self.pace) != (other.group, len(other.channel.values), other.pace):
            return False
        if abs(own - theirs) * rows > own / 2 or not starts_agree(self.start, other.start, own):
            return False
        if self.axis is None or other.axis is None:
            return self.axis is other.axis
        return self.axis.unit == other.axis.unit and np.array_equal(
            self.axis.values, other.axis.values, equal_nan=True
        )


def starts_agree(first: float | None, second: float | None, step: float | None) -> bool:
    """To within a step, since a scanning converter takes its channels in turn."""
    return first is None or second is None or abs(first - second) <= 0.999 * (step or 1e-6)


def plausible(step: float | None) -> float | None:
    return step if step and 1e-15 < step < 1e12 else None


def chosen_index(count: int, options: ReadOptions) -> int:
    if not count:
        raise InputError("no table of numbers was found. Choose a file with a row per sample.")
    if (options.table or 1) > count:
        raise InputError(f"there is no table {options.table}: the file holds {count}.")
    return (options.table or 1) - 1


def among(table: Table, titles: Sequence[str], options: ReadOptions) -> Table:
    """The table, knowing of the others in its file."""
    warnings = table.warnings
    if len(titles) > 1 and not options.table:
        listed = "; ".join(f"{n}: {title}" for n, title in enumerate(titles[:5], start=1))
        warnings += (
            f"The file holds {len(titles)} tables ({listed}). Only the first was read; table = 2 "
            "takes the next.",
        )
    return replace(table, titles=tuple(titles), warnings=warnings)


def _title(members: list[Loose], tables: list[list[Loose]]) -> str:
    first, earliest = members[0], tables[0][0].start
    parts = [first.group, first.channel.name, f"{len(first.channel.values)} rows"]
    if first.step and len({table[0].step for table in tables}) > 1:
        parts.append(f"{number(first.step)} s apart")
    if first.start is not None and earliest is not None and first.start != earliest:
        parts.append(f"from {number(first.start - earliest)} s")
    return ", ".join(filter(None, parts))


def table_of(found: Iterable[Loose], options: ReadOptions, warnings: Sequence[str] = ()) -> Table:
    """Channels of one group that were sampled together make a table. Single numbers make none."""
    tables: list[list[Loose]] = []
    for count, loose in enumerate(each for each in found if len(each.channel.values) > 1):
        limits.check("channels in all tables", count + 1)
        loose = replace(loose, step=plausible(loose.step))
        if home := next((table for table in reversed(tables) if table[0].goes_with(loose)), None):
            home.append(loose)
        else:
            tables.append([loose])
    if not tables:
        why = "".join(f" {warning}" for warning in warnings)
        raise InputError(f"the file holds no channel of real numbers.{why} Choose a time history.")
    members = tables[chosen_index(len(tables), options)]
    first = members[0]
    channels = (*filter(None, [first.axis]), *(each.channel for each in members))
    table = Table(
        channels, warnings=tuple(dict.fromkeys(warnings)), step=first.step, start=first.start
    )
    return among(table, [_title(each, [*tables[:2], each]) for each in tables], options)
