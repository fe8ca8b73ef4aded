"""The immutable result of any analysis."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lifegui.mechanics.arrays import Floats
from lifegui.version import __version__


def _for_json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _for_json(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True, eq=False)
class Result:
    """The result keys are attributes.

    An infinite value is `math.inf` here and null in JSON. One that the inputs do not allow is
    None here and left out of JSON.
    """

    analysis: str
    name: str
    values: Mapping[str, Any]
    warnings: list[str]
    curves: Mapping[str, Floats] = field(default_factory=dict, repr=False)
    digest: str = ""  # of the inputs
    version: str = __version__

    def __post_init__(self) -> None:
        for curve in self.curves.values():
            curve.flags.writeable = False

    def __getattr__(self, key: str) -> Any:
        values = self.__dict__.get("values", {})
        if key not in values:
            raise AttributeError(f"no result key '{key}'; there are {', '.join(values)}")
        return values[key]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.values]

    def to_dict(self) -> dict[str, Any]:
        """What `lifegui run --json` prints."""
        head = {"analysis": self.analysis, "name": self.name}
        return {
            **head,
            **_for_json(self.values),
            "warnings": list(self.warnings),
            "version": self.version,
            "digest": self.digest,
        }
