"""One reader per file format. `read_table` picks it by the file's content, then by its name."""

import importlib
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from lifegui.errors import InputError, located
from lifegui.files import read_bytes
from lifegui.mechanics.progress import SILENT, Cancelled, Monitor
from lifegui.signals.readers import limits
from lifegui.signals.table import ReadOptions, Table

# Module, the format's name, how its files begin, and the names of files with no such mark.
_FORMATS: list[tuple[str, str, bytes | None, tuple[str, ...]]] = [
    ("npy", "NumPy", rb"\x93NUMPY", ()),
    ("npz", "npz", rb"PK\x03\x04.{26}[^/]*?\.npy", (".npz",)),
    ("spreadsheet", "spreadsheet", rb"PK\x03\x04|\xd0\xcf\x11\xe0", ()),
    ("tdms", "TDMS", rb"TDSm", ()),
    ("rpc3", "RPC III", rb"FORMAT[\0 ]{26}", ()),
    ("hdf5", "HDF5", rb"\x89HDF|MATLAB 7\.3", ()),
    ("matlab", "MATLAB", rb"MATLAB 5", (".mat",)),
    ("mdf", "MDF", rb"MDF {5}|UnFinMF", ()),
    ("uff", "UFF", rb"\s*-1 *\r?\n {2,}\d{2,4}(b .*)? *\r?\n.*[A-Za-z]", ()),
    ("lvm", "LVM", rb"(\xef\xbb\xbf)?LabVIEW Measurement", ()),
    ("catman", "catman", rb"[\x92-\x9f]\x13...\0", ()),
    ("dac", "nCode DAC", None, (".dac",)),
]


def _format(path: Path) -> tuple[str, str]:
    head = read_bytes(path, 600)
    marked = (f for f in _FORMATS if f[2] and re.match(f[2], head, re.DOTALL))
    named = (f for f in _FORMATS if path.suffix.lower() in f[3] and b"\0" in head)
    return (next(marked, None) or next(named, ("text.reader", "text")))[:2]


def is_text(path: Path) -> bool:
    return _format(path)[0] in ("text.reader", "lvm")


def read_table(path: Path, options: ReadOptions | None = None, monitor: Monitor = SILENT) -> Table:
    options = options or ReadOptions()
    with located(path):
        module, name = _format(path)
        reader = importlib.import_module(
            f"{__name__}.{module}"
        )  # some libraries are slow to import
        try:
            table: Table = reader.read(path, options, monitor)
        except (InputError, Cancelled, MemoryError, ImportError):
            raise
        except Exception as error:
            if module in (
                "text.reader",
                "lvm",
                "dac",
                "catman",
            ):  # ours must give their own messages
                raise
            raise InputError(
                f"not a whole {name} file ({str(error)[:200]}). Copy or export it again."
            ) from None
        limits.check("rows", table.rows)
        limits.check("channels", len(table.channels))
    return replace(table, step=options.time_step or table.step)


def read_together(paths: Sequence[Path], options: ReadOptions, monitor: Monitor = SILENT) -> Table:
    """Files that each hold some channels of one record."""
    tables = [
        read_table(path, options, monitor.part(i / len(paths), (i + 1) / len(paths)))
        for i, path in enumerate(paths)
    ]
    first = tables[0]
    for path, table in zip(paths, tables, strict=True):
        if (table.rows, table.step) != (first.rows, first.step):
            raise InputError(
                f"{path}: its length or time step differs from {paths[0].name}'s, so they are not "
                "one record."
            )
    if len(tables) == 1:
        return first
    channels = tuple(
        replace(c, name=c.name or path.stem)
        for path, t in zip(paths, tables, strict=True)
        for c in t.channels
    )
    return Table(
        channels,
        step=first.step,
        preamble="\n".join(t.preamble for t in tables),
        warnings=tuple(w for t in tables for w in t.warnings),
    )
