"""A case for each C-file in a folder."""

import fnmatch
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from lifegui.analyses.contract.kind import Inputs
from lifegui.errors import InputError
from lifegui.signals.oscillogram import Oscillogram
from lifegui.studies.batch.cases import Batch

_NO_RECORDS = (".toml", ".life")


def folder_batch(
    template: Inputs[Any],
    folder: Path,
    pattern: str,
    record_of: Callable[[str], Oscillogram | None],
) -> Batch:
    if not template.kind.roles:
        raise InputError(f"[batch]: a {template.kind.key} analysis reads no C-file.")
    try:
        files = sorted(
            path
            for path in folder.iterdir()
            if fnmatch.fnmatch(path.name.casefold(), pattern.casefold())
            if path.is_file() and path.name[0] != "." and path.suffix.lower() not in _NO_RECORDS
        )
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}. Check [batch] folder.") from None
    if not files:
        raise InputError(f"{folder}: no file matches '{pattern}'. Check [batch] pattern.")

    def inputs_of(index: int) -> Inputs[Any]:
        name = files[index].name
        return replace(template, name=f"{template.name}: {name}", oscillogram=record_of(name))

    return Batch(template, [path.name for path in files], inputs_of, files, pattern=pattern)
