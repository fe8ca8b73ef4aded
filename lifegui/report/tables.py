"""HTML tables of plain text, and of any settings model. Everything is escaped here."""

from collections.abc import Iterator, Sequence
from typing import Any

from pydantic.fields import FieldInfo

from lifegui.formatting import editable
from lifegui.markup import rich, sentence
from lifegui.schema import Model, presentation
from lifegui.signals.units import UnitSystem

_TABLE = '<table width="100%" border="1" cellspacing="0" cellpadding="3">'


def grid(rows: Sequence[Sequence[str]]) -> str:
    """The first row is the header."""
    head = "".join(f'<th align="left">{rich(text)}</th>' for text in rows[0])
    body = "".join(
        "<tr>" + "".join(f"<td>{rich(text)}</td>" for text in row) + "</tr>" for row in rows[1:]
    )
    return f"{_TABLE}<thead><tr>{head}</tr></thead>{body}</table>"


def pairs(rows: Sequence[tuple[str, str]]) -> str:
    cells = (
        f'<tr><td width="38%" class="label">{rich(sentence(a))}</td><td>{rich(b)}</td></tr>'
        for a, b in rows
    )
    return f"{_TABLE}{''.join(cells)}</table>" if rows else ""


def _cell(value: Any, base: str, shown: UnitSystem) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return editable(float(f"{shown.unit(base).from_base(value):.7g}"))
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


def _rows(entries: tuple[Any, ...], info: FieldInfo, shown: UnitSystem) -> str:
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
    return grid([[_heading(label, unit, shown) for label, unit in columns], *body])


def model_tables(
    model: Model,
    shown: UnitSystem,
    title: str = "",
    skip: Sequence[str] = (),
    defaults: bool = True,
) -> Iterator[str]:
    """Every value that applies, with its unit. Lists and nested models get their own tables."""
    own, nested = [], list[str]()
    for key, info in type(model).model_fields.items():
        value, look, label = getattr(model, key), presentation(info), sentence(str(info.title))
        applies = all(getattr(model, other) in values for other, values in look.when.items())
        if (
            key in skip
            or not (applies and look.in_form)
            or value in ((), "")
            or (value is None and not (defaults and look.blank))
        ):
            continue
        within = f"{title}: {label}" if title else label
        if isinstance(value, Model):
            nested += model_tables(value, shown, within)
        elif look.item:
            for number, entry in enumerate(value, start=1):
                nested += model_tables(entry, shown, f"{within}, {number}", defaults=False)
        elif isinstance(value, tuple) and isinstance(value[0], tuple | Model):
            nested.append(f"<h4>{rich(within)}</h4>{_rows(value, info, shown)}")
        else:
            own.append((label, _text(value, info, shown)))
    if own:
        yield (f"<h4>{rich(title)}</h4>" if title else "") + pairs(own)
    yield from nested
