"""Reading a text C-file while it grows."""

import codecs
import re
from dataclasses import replace
from pathlib import Path

from lifegui.errors import InputError, located
from lifegui.files import read_bytes
from lifegui.mechanics.progress import SILENT
from lifegui.signals.readers import is_text
from lifegui.signals.readers.text import reader as text
from lifegui.signals.readers.text.decoding import decode
from lifegui.signals.table import ReadOptions, Table

_REMEMBERED = 4096
_MOST_AT_ONCE = 1 << 24
_FIRST_ROWS = 50  # of the table, before its layout is trusted
_ROW = re.compile(r"^\W*\d.*\n", re.MULTILINE)


class GrowingFile:
    """Each table after the first begins with the last row of the one before."""

    def __init__(self, path: Path, options: ReadOptions | None = None) -> None:
        self.path, self._options = path, options or ReadOptions()
        self._offset, self._head, self._tail = 0, b"", b""
        self._decoder: codecs.IncrementalDecoder | None = None
        self._pending = self._header = self._last_row = ""
        self._lines_passed = 0
        self.is_behind = False

    def _new_bytes(self) -> bytes:
        head = read_bytes(self.path, len(self._head)) if self._head else b""
        try:
            with self.path.open("rb") as stream:
                stream.seek(self._offset - len(self._tail))
                tail, data = stream.read(len(self._tail)), stream.read(_MOST_AT_ONCE)
        except OSError as error:
            raise InputError(f"{error.strerror}. Check the file, and follow it again.") from None
        if (head, tail) != (self._head, self._tail):
            raise InputError("the file has been cut or replaced. Follow it again from its start.")
        if self._decoder is None and data.count(b"\n") + data.count(b"\r") < 2:
            return b""
        self._offset, self.is_behind = self._offset + len(data), len(data) == _MOST_AT_ONCE
        self._head, self._tail = (head + data)[:_REMEMBERED], (tail + data)[-_REMEMBERED:]
        return data

    def _new_text(self, finished: bool) -> str:
        data = self._new_bytes()
        if data and self._decoder is None:
            if not is_text(self.path):
                raise InputError("only a text file can be followed. Let the rig write CSV.")
            encoding = decode(data[: len(data) // 4 * 4], self._options.encoding)[1]
            self._decoder = codecs.getincrementaldecoder(encoding)("replace")
        raw = self._pending + (self._decoder.decode(data) if self._decoder else "")
        if finished and not self.is_behind:
            raw += "\n"
        end = max(raw.rfind("\n"), raw.rfind("\r", 0, -1)) + 1  # a last CR may await its LF
        whole, self._pending = re.sub(r"\r*\n|\r", "\n", raw[:end]), raw[end:]
        return whole

    def read(self, finished: bool = False) -> Table | None:
        """The whole lines that have come since. Once `finished`, a last unended line counts."""
        with located(self.path):
            new = self._new_text(finished)
            if not self._last_row and not finished and len(_ROW.findall(new)) < _FIRST_ROWS:
                self._pending = new + self._pending
                return None
            if not new.strip():
                self._pending = new + self._pending
                return None
            whole = self._header + self._last_row + new
            try:
                table = text.parse(whole, self._options, SILENT)
            except InputError as error:
                raise InputError(re.sub(r"(?<=line )\d+", self._in_file, str(error))) from None
            assert table.lines is not None and table.detected is not None
            if len(table.titles) > 1 or table.detected.wrapped:
                raise InputError("only one table, with a row per sample, can be followed.")
        lines, first, last = whole.split("\n"), int(table.lines[0]), int(table.lines[-1])
        self._header = "".join(line + "\n" for line in lines[: first - 1])
        self._last_row = "\n".join(lines[last - 1 :])
        # Whole numbers say nothing of the decimal mark, so it stays open until one is seen.
        seen = any(str(table.detected.decimal) in line for line in lines[first - 1 : last])
        decimal = table.detected.decimal if seen else self._options.decimal
        self._options = table.detected.model_copy(update={"decimal": decimal})
        table = replace(table, lines=table.lines + self._lines_passed)
        self._lines_passed += last - first
        return table

    def _in_file(self, line: re.Match[str]) -> str:
        return str(int(line[0]) + self._lines_passed)
