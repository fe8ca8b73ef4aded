"""One reader per file format. `read_table` picks it by the file's content."""

from pathlib import Path

from lifegui.errors import located
from lifegui.files import read_bytes
from lifegui.mechanics.progress import SILENT, Monitor
from lifegui.signals.readers import npy, text
from lifegui.signals.table import ReadOptions, Table


def read_table(path: Path, options: ReadOptions | None = None, monitor: Monitor = SILENT) -> Table:
    with located(path):
        if read_bytes(path, len(npy.MAGIC)) == npy.MAGIC:
            return npy.read(path)
        return text.read(read_bytes(path), options or ReadOptions(), monitor)
