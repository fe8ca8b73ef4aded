"""Writing an analysis as an L-file."""

import re
from pathlib import Path
from typing import Any

import tomli_w

from lifegui.analyses.contract.kind import Inputs, Kind
from lifegui.files import replacing, write_columns
from lifegui.lfile.title import TitleBlock
from lifegui.materials.part import Part
from lifegui.materials.records import Material
from lifegui.mechanics.arrays import Floats
from lifegui.signals import units
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.selection import used_channels
from lifegui.signals.to_stress import GAUGES, LOADS

Columns = dict[str, Floats]


def _unused_name(path: Path, suffix: str) -> Path:
    """A name beside the L-file that never replaces a file: it could be the rig's original."""
    candidate, count = path.with_suffix(suffix), 1
    while candidate.exists() or candidate == path:
        count += 1
        candidate = path.with_name(f"{path.stem}-{count}{suffix}")
    return candidate


def _as_used(load: Oscillogram, kind: Kind) -> tuple[Columns, dict[str, Any]]:
    roles = [heading.split()[0] for heading in load.columns()]
    return load.columns(), {role: i + 1 for i, role in enumerate(roles) if role in kind.roles}


def _spelt_out(load: Oscillogram, kind: Kind) -> tuple[Columns, dict[str, Any]] | None:
    """The measured channels with the whole recipe, unless the analysis takes only part of it."""
    if load.record is None or load.roles.keys() - {*kind.roles, *LOADS, *GAUGES}:
        return None
    table = load.record.table
    used = sorted(used_channels(table, load.roles)) or [0]
    columns: Columns = {}
    for channel in map(table.channels.__getitem__, used):
        name = " ".join(re.findall(r"[^\W_][\w.-]*", channel.name)) or "Channel"
        name = name if name[0].isalpha() else f"Channel {name}"
        name += f" {len(columns) + 1}" * any(key.startswith(f"{name} [") for key in columns)
        columns[f"{name} [{channel.unit if units.is_unit(channel.unit) else '-'}]"] = channel.values
    roles = {
        role: each.respelt(table, lambda index, _: used.index(index) + 1)
        for role, each in load.roles.items()
        if role != "time" or "time" in load.channels
    }
    entries = {role: each.model_dump(exclude_defaults=True) for role, each in roles.items()}
    step = {"time_step": table.step} if table.step else {}
    return columns, step | entries | load.recipe.as_table()


def export(inputs: Inputs[Any], path: Path, title: TitleBlock | None = None) -> None:
    """Write an L-file that gives the same result, with its C-file and linked L-files beside it."""
    links = {}
    for link, source in inputs.sources.items():
        export(source, target := _unused_name(path, ".toml"))
        links[link] = target.name
    history = inputs.load.relinked(links).as_table() if inputs.load else {}
    if load := inputs.oscillogram:
        columns, recipe = _spelt_out(load, inputs.kind) or _as_used(load, inputs.kind)
        write_columns(samples := _unused_name(path, ".csv"), columns)
        history = {"file": samples.name, "separator": ",", "decimal": ".", **recipe}
    has_own = not inputs.kind.has_events  # or else the events' L-files state them
    material = {} if inputs.material == Material() else inputs.material.given.as_table()
    spec = {
        "analysis": inputs.kind.key,
        "name": inputs.name,
        "history": history,
        "material": material if has_own else {},
        **({"part": inputs.part.as_table()} if has_own and inputs.part != Part() else {}),
        "settings": inputs.settings.as_table(),
        **({"report": title.as_table()} if title and title != TitleBlock() else {}),
    }
    with replacing(path) as draft:
        draft.write_text(tomli_w.dumps(spec), encoding="utf-8")
