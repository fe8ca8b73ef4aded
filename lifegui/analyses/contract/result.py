"""The immutable result of any analysis."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from lifegui.mechanics.arrays import Floats
from lifegui.notices import Notice
from lifegui.version import __version__

REVISION = 2  # of the methods: it rises when one is corrected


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
    raised: Sequence[Notice] = field(default=(), repr=False)  # the warnings, as data
    revision: int = REVISION

    def __post_init__(self) -> None:
        raised = self.raised or map(Notice.from_record, self.warnings)
        object.__setattr__(self, "raised", tuple(raised))
        for curve in self.curves.values():
            curve.flags.writeable = False

    @property
    def notices(self) -> list[dict[str, str]]:
        """The code and the text of each warning."""
        return [{"code": each.code, "text": each.worded()} for each in self.raised]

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
            "notices": self.notices,
            "version": self.version,
            "digest": self.digest,
        }
