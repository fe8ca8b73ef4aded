"""File objects that keep a full disk or a cut-off file from defeating HDF5."""

import io
from typing import Any

_PADDING = 1 << 40


class Draft(io.FileIO):
    """Keeps a failed write for later. HDF5 cannot close a file after one, and may crash."""

    fault: OSError | None = None

    def write(self, data: Any) -> int:
        rest = memoryview(data).cast("B")
        size = len(rest)
        try:
            while rest and not self.fault:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.fault = error
        return size

    def truncate(self, size: int | None = None) -> int:
        try:
            return 0 if self.fault else super().truncate(size)
        except OSError as error:
            self.fault = error
            return 0


class Padded(io.FileIO):
    """Reads zeros past its end, since HDF5 would refuse the whole of a file that was cut short."""

    def seek(self, offset: int, whence: int = 0) -> int:
        return super().seek(offset + (_PADDING if whence == io.SEEK_END else 0), whence)

    def readinto(self, buffer: Any) -> int:
        view = memoryview(buffer).cast("B")
        done = 0
        while done < len(view) and (count := super().readinto(view[done:])):
            done += count
        view[done:] = bytes(len(view) - done)
        return len(view)
