"""A zip or gzip file that holds one record."""

import gzip
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO

from lifegui.errors import InputError
from lifegui.mechanics.progress import Monitor
from lifegui.signals.readers import limits

_CHUNK = 1 << 22
_BESIDE_A_RECORD = (".tdms_index", ".ds_store", "thumbs.db", "desktop.ini")
_NOTES = (
    ".pdf",
    ".md",
    ".png",
    ".jpg",
    ".docx",
    ".toml",
    "readme",
    "readme.txt",
    "license",
    "license.txt",
)


def _only_record(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    files = [
        member
        for member in archive.infolist()
        if not member.is_dir() and not member.filename.startswith("__MACOSX/")
        if not member.filename.lower().endswith(_BESIDE_A_RECORD + _NOTES)
    ]
    if len(files) != 1:
        listed = ", ".join(member.filename[:60] for member in files[:5])
        held = f"{len(files)} files ({listed})" if files else "no record"
        raise InputError(f"the zip file holds {held}. Unpack it, and choose one file.")
    if files[0].flag_bits & 1:
        raise InputError("the zip file has a password. Unpack it first.")
    limits.check("bytes in an archive", files[0].file_size)
    return files[0]


def _copy(source: IO[bytes] | gzip.GzipFile, target: Path, monitor: Monitor) -> None:
    with target.open("wb") as stream:
        while chunk := source.read(_CHUNK):
            monitor.report(0.0)
            if not stream.tell() and len(chunk) == _CHUNK and len(set(chunk[:4096])) == 1:
                raise InputError(
                    "the packed file starts like no record. Unpack it, and look at it."
                )
            limits.check("bytes in an archive", stream.tell() + len(chunk))
            stream.write(chunk)


@contextmanager
def unpacked(path: Path, is_zip: bool, monitor: Monitor) -> Iterator[tuple[str, Path]]:
    """The record's name, and a temporary copy of it. Only the name's ending is used on disk."""
    with TemporaryDirectory(prefix="lifegui-", ignore_cleanup_errors=True) as folder:

        def copy_for(name: str) -> Path:
            suffix = PurePosixPath(name).suffix
            return Path(folder, "record" + suffix * (suffix[1:].isalnum() and len(suffix) < 12))

        if is_zip:
            with (
                zipfile.ZipFile(path) as archive,
                archive.open(member := _only_record(archive)) as source,
            ):
                _copy(source, copy_for(name := member.filename), monitor)
        else:
            with gzip.open(path) as packed:
                _copy(packed, copy_for(name := path.stem), monitor)
        yield name, copy_for(name)
