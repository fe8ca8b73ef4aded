"""The reader for text C-files: it finds the table in the file, and refuses to guess."""

from dataclasses import replace
from pathlib import Path

from lifegui.files import read_whole
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits
from lifegui.signals.readers.grouping import among, chosen_index, plausible
from lifegui.signals.readers.overflow import without_catman_overflows
from lifegui.signals.readers.text.blocks import Block, Scanner
from lifegui.signals.readers.text.columns import table_from, wrapped_channel
from lifegui.signals.readers.text.decoding import decode
from lifegui.signals.readers.text.dialect import SEPARATORS, detect
from lifegui.signals.readers.text.makers import usual_form
from lifegui.signals.readers.text.tables import blank_line_warnings, find_tables, footer_warnings
from lifegui.signals.readers.text.time_step import stated_steps
from lifegui.signals.roles import role_named
from lifegui.signals.table import ReadOptions, Table

_LONGEST_HEADER = 200_000


def _sample(text: str) -> list[str]:
    """Whole lines from the top of the file and from all over the rest."""
    head = 30_000
    for start in range(0, len(text), limits.MOST["characters in a line"] // 2):
        end = text.find("\n", start)
        limits.check(
            "characters in a line", (len(text) if end < 0 else end) - text.rfind("\n", 0, start)
        )
    if len(text) < 2 * head:
        return text.split("\n")
    lines = text[:head].split("\n")[:-1] or [text.partition("\n")[0]]
    for start in range(head, len(text), (len(text) - head) // 20):
        lines += text[start : start + 1000].split("\n")[1:-1]
    return lines


def load(path: Path, options: ReadOptions) -> tuple[str, str]:
    limits.check("bytes of text or spreadsheet", path.stat().st_size)
    return decode(read_whole(path), options.encoding)


def parse(text: str, options: ReadOptions, monitor: Monitor) -> Table:
    skipped = options.skip_lines or 0
    if skipped:
        text = "".join(text.split("\n", skipped)[skipped:])
    text, own_step = usual_form(text)
    dialect = detect(_sample(text), options)
    scanner = Scanner(dialect)
    scanner.scan(text, skipped + 1, monitor)
    footer = Block() if scanner.blocks[-1].parts else scanner.blocks.pop()
    tables = find_tables(scanner.blocks, dialect)
    found = tables[chosen_index(len(tables), options)]
    limits.check("channels", 1 if options.wrapped else found.width)
    header = "\n".join(line for _, line in found.blocks[0].above)
    if found is tables[0]:  # with any rows of numbers among its lines
        header = "\n".join(
            text[:_LONGEST_HEADER].split("\n")[: found.blocks[0].first_line - skipped - 1]
        )
    wrapped = wrapped_channel(found, header, dialect, options)
    table = wrapped or table_from(found, scanner, options)

    warnings = [] if wrapped else blank_line_warnings(table, found)
    warnings += [
        f"The column '{name}' was not read: it is empty, or its cells are not plain numbers."
        for name in filter(role_named, table.unread)
    ]
    if found is tables[-1]:
        warnings += footer_warnings(footer, found, dialect)
    separator = next(name for name, mark in SEPARATORS.items() if mark == dialect.separator)
    detected = options.model_copy(
        update={"separator": separator, "decimal": dialect.decimal, "wrapped": bool(wrapped)}
    )
    steps = stated_steps(header)
    if len(steps) > 1:
        warnings.append(
            "The header gives several time steps, so its columns may not have been sampled "
            "together."
        )
    step = plausible(own_step or (steps[0] if len(steps) == 1 else None))
    table = replace(table, warnings=tuple(warnings), detected=detected, step=step)
    if header.startswith("HBM_CATMAN"):
        table = without_catman_overflows(table)
    return among(table, [f"from line {each.blocks[0].first_line}" for each in tables], options)


def read(path: Path, options: ReadOptions, monitor: Monitor) -> Table:
    text, encoding = load(path, options)
    return parse(text, options.model_copy(update={"encoding": encoding}), monitor)
