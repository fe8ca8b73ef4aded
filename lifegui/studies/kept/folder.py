"""An analysis run over every file in a folder."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from lifegui.analyses.contract.kind import Inputs, Outcome
from lifegui.errors import InputError, located
from lifegui.files import sha256_of
from lifegui.materials.records import Material
from lifegui.mechanics.progress import Monitor
from lifegui.notices import notice
from lifegui.schema import Model, param
from lifegui.signals.assignment import make_load
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.recipe import Recipe
from lifegui.signals.record import Record
from lifegui.signals.replacement import carried_over
from lifegui.signals.selection import complete_selections
from lifegui.signals.table import ReadOptions
from lifegui.studies.batch.cases import Batch
from lifegui.studies.batch.folder import folder_batch
from lifegui.studies.kept.base import OfOne, outcome, studied, study

_LINK = "analysis"


class FolderSettings(Model):
    folder: str = param("", "Folder", "It is read again whenever the analysis changes, or on Run.")
    pattern: str = param("*", "File names")


def _is_plain(source: Inputs[Any], load: Oscillogram) -> bool:
    """Whether its roles are just those that the channels' names give."""
    assert load.record is not None
    try:
        found = complete_selections(
            load.record.table, {}, source.kind.roles, source.kind.checks_temperature
        )
        return make_load(load.record, found, load.recipe).digest == load.digest
    except InputError:
        return False


def batch_of(inputs: Inputs[FolderSettings]) -> Batch:
    """Each file gets the roles and recipe of the analysis's own load, if that is from a file."""
    (source,), folder = studied(inputs), Path(inputs.settings.folder)
    load = source.oscillogram if source.oscillogram and source.oscillogram.record else None
    own = load.record if load and load.record and load.record.files else None
    by_name = not (load and own) or _is_plain(source, load)

    def record_of(name: str) -> Oscillogram:
        record = Record.read([folder / name], own.options if own else ReadOptions())
        with located(name):
            if load and not by_name:
                return replace(carried_over(load, record), name=record.stem)
            roles = complete_selections(
                record.table, {}, source.kind.roles, source.kind.checks_temperature
            )
            return make_load(record, roles, load.recipe if load and own else Recipe())

    return folder_batch(replace(source, load=None), folder, inputs.settings.pattern, record_of)


def _compute(inputs: Inputs[FolderSettings], monitor: Monitor) -> Outcome:
    batch = batch_of(inputs)
    result, load = batch.run(monitor), batch.template.oscillogram
    notices = list(result.raised)
    if load and load.recipe != load.recipe.for_other_records():
        notices.append(
            notice(
                "cleaning",
                "Every file is cropped or zeroed at the same times as the analysis's own.",
            )
        )
    rows = [
        [
            case["name"],
            case.get("error") or case["answer"],
            ", ".join(dict.fromkeys(n["code"] for n in case.get("notices", ()))),
            sha256_of([path])[:16],
        ]
        for case, path in zip(result.cases, batch.files, strict=True)
    ]
    table = [["File", "Answer", "Notices", "SHA-256"], *rows]
    return outcome({**result.values, "table": table, "facts": [["Of", batch.name]]}, notices)


FOLDER = study(
    "folder",
    "Folder of files",
    (FolderSettings, OfOne),
    _compute,
    ("idd", "rainflow", "notch", "tmf", "creep"),
)


def kept(batch: Batch) -> Inputs[FolderSettings] | None:
    """An L-file's folder as a project keeps it: its first file that can be read, and the study."""
    if batch.pattern is None:
        return None
    settings = FolderSettings(folder=str(batch.files[0].parent.absolute()), pattern=batch.pattern)
    for index in range(len(batch.files)):
        with suppress(InputError):
            sources = {_LINK: batch.inputs_of(index)}
            return Inputs(
                FOLDER,
                batch.name,
                settings,
                Material(),
                load=OfOne(analysis=_LINK),
                sources=sources,
            )
    raise InputError(
        f"{settings.folder}: none of its files can be read. Run it without a project to see why."
    )
