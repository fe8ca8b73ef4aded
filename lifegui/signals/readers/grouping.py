"""From a file's loose channels to its tables, and from its tables to the chosen one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from lifegui.errors import InputError
from lifegui.signals.readers import limits
from lifegui.signals.table import Channel, ReadOptions, Table


@dataclass(frozen=True, eq=False)
class Loose:
    channel: Channel
    group: str = ""
    step: float | None = None  # seconds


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


def table_of(found: Iterable[Loose], options: ReadOptions) -> Table:
    """Channels of one group, length and time step make a table. Single numbers make none."""
    groups: dict[tuple[str, int, float | None], list[Channel]] = {}
    for loose in found:
        if (rows := len(loose.channel.values)) > 1:
            step = loose.step if loose.step and 0 < loose.step < 1e12 else None
            groups.setdefault((loose.group, rows, step), []).append(loose.channel)
    key = list(groups)[chosen_index(len(groups), options)] if groups else None
    if key is None:
        raise InputError("the file holds no channel of real numbers. Choose a time history.")
    limits.check("channels", len(groups[key]))
    titles = [
        f"{group or channels[0].name}, {rows} rows".lstrip(", ")
        for (group, rows, _), channels in groups.items()
    ]
    return among(Table(tuple(groups[key]), step=key[2]), titles, options)
