"""Any settings model, in words and tables, with its units."""

from collections.abc import Collection, Iterator
from typing import Any

from pydantic.fields import FieldInfo

from lifegui.formatting import editable
from lifegui.markup import sentence
from lifegui.report.blocks import Block, heading, long_table
from lifegui.report.tables import two_abreast
from lifegui.schema import Model, presentation
from lifegui.signals.units import UnitSystem


def _cell(value: Any, base: str, shown: UnitSystem) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        full = shown.unit(base).from_base(value)
        typed = float(f"{full:.9g}")  # a typed value keeps all its digits, and a derived one five
        return editable(typed if abs(typed - full) <= 1e-13 * abs(full) else float(f"{full:.5g}"))
    return "" if value is None else str(value)


def _heading(label: str, base: str, shown: UnitSystem) -> str:
    return f"{label} [{shown.unit(base).symbol}]" if base else label


def _text(value: Any, info: FieldInfo, shown: UnitSystem) -> str:
    look = presentation(info)
    if value is None:
        return look.blank
    if isinstance(value, tuple) and look.columns:
        parts = zip(value, look.columns, strict=True)
        return ", ".join(
            f"{label} {_cell(v, unit, shown)} {shown.unit(unit).symbol}".strip()
            for v, (label, unit) in parts
        )
    if isinstance(value, str):
        return look.choices.get(value, value)
    values = value if isinstance(value, tuple) else (value,)
    cells = "; ".join(_cell(v, look.unit, shown) for v in values)
    return f"{cells} {shown.unit(look.unit).symbol}".strip()


def _rows(entries: tuple[Any, ...], info: FieldInfo, shown: UnitSystem) -> list[list[str]]:
    columns = presentation(info).columns
    if isinstance(entries[0], Model):
        columns = tuple(
            (str(f.title), presentation(f).unit) for f in type(entries[0]).model_fields.values()
        )
        entries = tuple(tuple(dict(entry).values()) for entry in entries)
    body = (
        [_cell(v, unit, shown) for v, (_, unit) in zip(entry, columns, strict=True)]
        for entry in entries
    )
    return [[_heading(label, unit, shown) for label, unit in columns], *body]


def _applying(model: Model, defaults: bool) -> Iterator[tuple[str, Any, FieldInfo]]:
    """With `defaults`, a field that is left empty counts if that means something."""
    for key, info in type(model).model_fields.items():
        value, look = getattr(model, key), presentation(info)
        applies = all(getattr(model, other) in values for other, values in look.when.items())
        is_empty = value in ((), "") or (
            value is None and not (defaults and look.blank not in ("", "the same"))
        )
        if applies and look.in_form and not is_empty:
            yield key, value, info


def in_a_line(model: Model, shown: UnitSystem) -> str:
    return "; ".join(
        f"{info.title}: {_text(value, info, shown)}" for _, value, info in _applying(model, False)
    )


def model_blocks(
    model: Model,
    shown: UnitSystem,
    title: str = "",
    skip: Collection[str] = (),
    defaults: bool = True,
) -> Iterator[Block]:
    """Every value that applies. Lists and nested models get their own tables."""
    own, nested = [], list[Block]()
    for key, value, info in _applying(model, defaults):
        label = sentence(str(info.title))
        within = f"{title}: {label}" if title else label
        if key in skip:
            continue
        if isinstance(value, Model):
            nested += model_blocks(value, shown, within)
        elif presentation(info).item:
            for number, entry in enumerate(value, start=1):
                nested += model_blocks(entry, shown, f"{within}, {number}", defaults=False)
        elif isinstance(value, tuple) and isinstance(value[0], tuple | Model):
            nested += [heading(4, within), *long_table(_rows(value, info, shown))]
        else:
            own.append((label, _text(value, info, shown)))
    if own:
        yield from [heading(4, title)] * bool(title)
        yield Block(two_abreast(own))
    yield from nested
