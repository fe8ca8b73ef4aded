"""Writing an analysis as an L-file."""

from pathlib import Path
from typing import Any

import tomli_w

from lifegui.analyses.contract.kind import Inputs
from lifegui.files import replacing, write_columns
from lifegui.signals.to_stress import LOADS


def _unused_name(path: Path, suffix: str) -> Path:
    """A name beside the L-file that never replaces a file: it could be the rig's original."""
    candidate, count = path.with_suffix(suffix), 1
    while candidate.exists() or candidate == path:
        count += 1
        candidate = path.with_name(f"{path.stem}-{count}{suffix}")
    return candidate


def export(inputs: Inputs[Any], path: Path) -> None:
    """Write an L-file that gives the same result, with its C-file and linked L-files beside it."""
    links = {}
    for link, source in inputs.sources.items():
        export(source, target := _unused_name(path, ".toml"))
        links[link] = target.name
    history = inputs.load.relinked(links).as_table() if inputs.load else {}
    if inputs.oscillogram:
        has_sides = "bending" in inputs.oscillogram.original  # the stresses are of one side only
        samples, columns = _unused_name(path, ".csv"), inputs.oscillogram.columns(has_sides)
        write_columns(samples, columns)
        roles = [heading.split()[0] for heading in columns]
        history = {"file": samples.name, "separator": ",", "decimal": "."}
        history |= {r: i + 1 for i, r in enumerate(roles) if r in (*inputs.kind.roles, *LOADS)}
        history |= inputs.oscillogram.recipe.as_table() if has_sides else {}
    material = inputs.material.as_table()
    spec = {
        "analysis": inputs.kind.key,
        "name": inputs.name,
        "history": history,
        # A name alone would be looked up in the database.
        "material": material if len(material) > 1 else {},
        "settings": inputs.settings.as_table(),
    }
    with replacing(path) as draft:
        draft.write_text(tomli_w.dumps(spec), encoding="utf-8")
