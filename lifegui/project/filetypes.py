"""Telling a project from an L-file or a C-file."""

from pathlib import Path

PROJECT_SUFFIX = ".life"


def is_project(path: Path) -> bool:
    return path.suffix.lower() == PROJECT_SUFFIX


def is_lfile(path: Path) -> bool:
    return path.suffix.lower() in (".toml", ".l")
