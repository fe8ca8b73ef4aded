"""Bounds on what is read, far above real use, so that a foreign or damaged file fails quickly."""

import zipfile
from pathlib import Path

from lifegui.errors import InputError

MOST = {
    "rows": 1_000_000_000,
    "channels": 4096,
    "channels in all tables": 8192,
    "characters in a line": 1_000_000,
    "bytes of text or spreadsheet": 4 << 30,
    "bytes unpacked": 16 << 30,
    "bytes in an archive": 4 << 30,
    "spreadsheet cells": 200_000_000,
}


def check(what: str, count: float) -> None:
    if count > MOST[what]:
        raise InputError(
            f"the file has {count:,.0f} {what}, and the limit is {MOST[what]:,}. Split it, or "
            "export less."
        )


def check_archive(path: Path, what: str) -> None:
    with zipfile.ZipFile(path) as archive:
        check(what, sum(member.file_size for member in archive.infolist()))
