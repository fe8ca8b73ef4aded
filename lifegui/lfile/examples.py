"""The examples that ship with LifeGUI. Each is an L-file whose first comment describes it."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from lifegui.files import RESOURCES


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
