"""The built-in materials, and the user's own.

Each of the user's is a file to itself, replaced whole. So a crash, or a second running copy,
cannot harm the others.
"""

import secrets
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import tomli_w

from lifegui.errors import InputError, located, suggest
from lifegui.files import RESOURCES, data_folder, read_bytes, replacing, stamp_of
from lifegui.materials.records import Material
from lifegui.schema import validated

FORMAT_VERSION = 2  # format 1 is the same, with fewer keys


@dataclass(frozen=True)
class Entry:
    material: Material
    path: Path | None = None  # None for a built-in material, which is read-only


def user_folder() -> Path:
    return data_folder() / "materials"


def read_file(path: Path) -> list[Material]:
    with located(path):
        try:
            data = tomllib.loads(read_bytes(path).decode("utf-8-sig"))
        except (tomllib.TOMLDecodeError, UnicodeError) as error:
            raise InputError(
                f"not a file of materials in UTF-8 TOML ({error}). Mend or remove it."
            ) from None
        if data.get("format", FORMAT_VERSION) not in range(1, FORMAT_VERSION + 1):
            raise InputError("written by a newer LifeGUI. Update LifeGUI to read it.")
        tables = data.get("material")
        if not tables:
            raise InputError("holds no material. Start each with [[material]].")
        entries = tables if isinstance(tables, list) else [tables]
        return [
            validated(Material, table, f"material {n}") for n, table in enumerate(entries, start=1)
        ]


def write_file(path: Path, materials: Sequence[Material]) -> None:
    data = {"format": FORMAT_VERSION, "material": [material.as_table() for material in materials]}
    with replacing(path) as draft:
        draft.write_text(
            "# LifeGUI materials, in MPa, hours and °C.\n" + tomli_w.dumps(data), encoding="utf-8"
        )


@cache
def built_in() -> tuple[Material, ...]:
    return tuple(
        m for path in sorted((RESOURCES / "materials").glob("*.toml")) for m in read_file(path)
    )


@cache
def _own(path: Path, stamp: tuple[int, ...] | None) -> list[Material]:
    return read_file(path)


def entries() -> tuple[list[Entry], list[str]]:
    """The user's materials, then the built-in ones, and a message per unreadable file."""
    own, faults = [], []
    for path in sorted(user_folder().glob("*.toml")):
        try:
            materials = _own(path, stamp_of(path))
            own += [Entry(material, path) for material in materials]
        except InputError as error:
            faults.append(str(error))
    own.sort(key=lambda entry: entry.material.name.casefold())
    return [*own, *map(Entry, built_in())], faults


def named(name: str) -> list[Entry]:
    return [e for e in entries()[0] if e.material.name.casefold() == name.strip().casefold()]


def find(name: str) -> Material:
    found = named(name)
    if len(found) == 1:
        return found[0].material
    if found:
        raise InputError(f"the database has several materials named '{name}'. Rename one there.")
    known, faults = entries()
    hint = suggest(name, [entry.material.name for entry in known])
    raise InputError(" ".join([f"the database has no material '{name}'.", hint, *faults]))


def _neighbours(entry: Entry) -> list[Material]:
    """The other materials in an entry's file, provided that the entry is still as it was read."""
    if entry.path is None:
        raise InputError(
            f"'{entry.material.name}' is built in, and read-only. Give your copy another name."
        )
    stored = read_file(entry.path) if entry.path.exists() else []
    if entry.material not in stored:
        raise InputError(
            f"'{entry.material.name}' was changed or deleted by another running LifeGUI. "
            "Duplicate your version to keep it."
        )
    return [material for material in stored if material != entry.material]


def store(material: Material, replaces: Entry | None = None) -> Entry:
    others = _neighbours(replaces) if replaces else []
    if any(entry != replaces for entry in named(material.name)):
        raise InputError(
            f"the database already has a material named '{material.name}'. Choose another name."
        )
    path = (replaces and replaces.path) or user_folder() / f"{secrets.token_hex(6)}.toml"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path.parent}: cannot be made ({error.strerror}). Set LIFEGUI_DATA to another folder."
        ) from None
    write_file(path, [*others, material])
    return Entry(material, path)


def store_copy(material: Material) -> Entry:
    """Add a material under a name that is still free."""
    name, count = material.name, 1
    while named(name):
        count += 1
        name = f"{material.name} ({count})"
    return store(material.model_copy(update={"name": name}))


def delete(entry: Entry) -> None:
    others = _neighbours(entry)
    assert entry.path is not None
    if others:
        write_file(entry.path, others)
    else:
        entry.path.unlink(missing_ok=True)
