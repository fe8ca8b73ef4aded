"""The built-in materials."""

import tomllib
from functools import cache

from lifegui.errors import InputError, suggest
from lifegui.files import RESOURCES
from lifegui.materials.records import Material
from lifegui.schema import validated


@cache
def built_in() -> tuple[Material, ...]:
    files = sorted((RESOURCES / "materials").glob("*.toml"))
    tables = [tomllib.loads(path.read_text(encoding="utf-8")) for path in files]
    return tuple(validated(Material, entry) for table in tables for entry in table["material"])


def find(name: str) -> Material:
    materials = built_in()
    for material in materials:
        if material.name.casefold() == name.strip().casefold():
            return material
    hint = suggest(name, [material.name for material in materials])
    raise InputError(f"the database has no material '{name}'. {hint}")
