"""What the window remembers between starts."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings

from lifegui.signals.units import UnitSystem

_overrides: list[UnitSystem] = []
_MOST_RECENT = 8
UNIT_CHOICES = {
    "stress": ("MPa", "ksi", "psi"),
    "temperature": ("°C", "°F", "K"),
    "strain": ("mm/mm", "%", "µm/m"),
}


def _store() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "LifeGUI", "LifeGUI")


def get(key: str, default: Any = None) -> Any:
    return _store().value(key, default)


def put(key: str, value: Any) -> None:
    _store().setValue(key, value)


@contextmanager
def base_units() -> Iterator[None]:
    """The command line's output does not depend on who runs it."""
    _overrides.append(UnitSystem())
    try:
        yield
    finally:
        _overrides.pop()


def unit_system() -> UnitSystem:
    if _overrides:
        return _overrides[-1]
    chosen = {quantity: get(f"unit/{quantity}") for quantity in UNIT_CHOICES}
    return UnitSystem(**{q: unit for q, unit in chosen.items() if unit in UNIT_CHOICES[q]})


def recent_files() -> list[Path]:
    return [Path(line) for line in str(get("recent", "")).split("\n") if line]


def remember_file(path: Path) -> None:
    paths = [path.resolve(), *(other for other in recent_files() if other != path.resolve())]
    put("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
