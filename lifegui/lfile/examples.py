"""The examples that ship with LifeGUI. Each is an L-file whose first comment describes it."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from lifegui.errors import InputError
from lifegui.files import RESOURCES, read_bytes, replacing


@dataclass(frozen=True)
class Example:
    path: Path
    analysis: str
    name: str
    description: str


def examples(folder: str = "") -> list[Example]:
    """Those of single analyses, or with the folder "batches", those of batches."""
    found = []
    for path in sorted((RESOURCES / "examples" / folder).glob("*.toml")):
        text = path.read_text(encoding="utf-8")
        spec = tomllib.loads(text)
        description = text.partition("\n")[0].removeprefix("# ")
        found.append(Example(path, spec["analysis"], spec["name"], description))
    return found


def copy_tracks(folder: Path) -> None:
    """The tutorial's records. A file of the same name is never replaced."""
    for track in sorted((RESOURCES / "examples" / "shaft").glob("*.csv")):
        data, target = track.read_bytes(), folder / track.name
        if target.exists() and read_bytes(target) != data:
            raise InputError(f"{target} is there already. Choose another folder.")
        with replacing(target) as draft:
            draft.write_bytes(data)
