"""One analysis over many cases: the [batch] table of an L-file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifegui.analyses.contract.kind import Inputs
from lifegui.errors import InputError
from lifegui.lfile.history import beside
from lifegui.mechanics.progress import Monitor
from lifegui.schema import Model, param, validated
from lifegui.studies.batch.cases import Batch
from lifegui.studies.batch.folder import folder_batch
from lifegui.studies.batch.points import points_batch


class BatchSource(Model):
    points: Path | None = param(None, "Table of nodes")
    folder: Path | None = param(None, "Folder")
    pattern: str = param("*", "File names")


def read_batch(
    template: Inputs[Any],
    table: Mapping[str, Any],
    history: Mapping[str, Any],
    here: Path,
    monitor: Monitor,
) -> Batch:
    """`template` gives the analysis, its settings and its material."""
    source = validated(BatchSource, table, "[batch]")
    if source.points and not source.folder:
        return points_batch(template, beside(here, source.points), history, here, monitor)
    if source.folder and not source.points:
        return folder_batch(template, beside(here, source.folder), source.pattern, history)
    raise InputError('[batch]: give either points = "…" or folder = "…".')
