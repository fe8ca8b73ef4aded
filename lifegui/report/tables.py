"""HTML tables of plain text. Everything is escaped here."""

from collections.abc import Sequence

from lifegui.markup import rich, sentence

_TABLE = '<table class="grid" width="100%" border="1" cellspacing="0" cellpadding="2">'


def grid(rows: Sequence[Sequence[str]]) -> str:
    """The first row is the header."""
    head = "".join(f'<th align="left">{rich(text)}</th>' for text in rows[0])
    body = "".join(
        "<tr>" + "".join(f"<td>{rich(text)}</td>" for text in row) + "</tr>" for row in rows[1:]
    )
    return f"{_TABLE}<thead><tr>{head}</tr></thead>{body}</table>"


def pairs(rows: Sequence[tuple[str, str]]) -> str:
    cells = (
        f'<tr><td width="20%" class="label">{rich(sentence(a))}</td><td>{rich(b)}</td></tr>'
        for a, b in rows
    )
    return f"{_TABLE}{''.join(cells)}</table>" if rows else ""


def two_abreast(rows: Sequence[tuple[str, str]], widths: tuple[int, int] = (27, 23)) -> str:
    cells = [
        f'<td width="{widths[0]}%" class="label">{rich(sentence(a))}</td>'
        f'<td width="{widths[1]}%">{rich(b)}</td>'
        for a, b in [*rows, *[("", "")] * (len(rows) % 2)]
    ]
    lines = (f"<tr>{left}{right}</tr>" for left, right in zip(cells[::2], cells[1::2], strict=True))
    return f"{_TABLE}{''.join(lines)}</table>" if rows else ""
