"""Where each group of a material's constants comes from, and where it is valid."""

from typing import Any, Literal, Self

import numpy as np
from pydantic import model_validator

from lifegui.formatting import number
from lifegui.schema import Model, param

GROUPS = {
    "sn": "S-N lines",
    "factors": "f_c and f_τ",
    "strengths": "static strengths",
    "cyclic": "cyclic curves",
    "strain_life": "strain-life constants",
    "expansion": "expansion coefficients",
    "durability": "durability diagrams",
    "larson_miller": "Larson-Miller constants",
    "scatter": "scatter",
    "envelope": "envelope",
}
Group = Literal[
    "sn",
    "factors",
    "strengths",
    "cyclic",
    "strain_life",
    "expansion",
    "durability",
    "larson_miller",
    "scatter",
    "envelope",
]
_UNITS = {"temperature": "°C", "stress": "MPa", "cycles": "cycles"}


def _range(label: str, unit: str, *groups: str) -> Any:
    return param(
        None, label, blank="any", columns=(("from", unit), ("to", unit)), when={"group": groups}
    )


class Provenance(Model):
    group: Group = param(..., "Constants", choices=GROUPS)
    source: str = param("", "Source", "A reference, or how the values were derived.")
    temperature: tuple[float, float] | None = _range(
        "Valid temperatures",
        "°C",
        "sn",
        "cyclic",
        "strain_life",
        "expansion",
        "durability",
        "larson_miller",
    )
    stress: tuple[float, float] | None = _range(
        "Valid stresses", "MPa", "durability", "larson_miller"
    )
    cycles: tuple[float, float] | None = _range("Valid lives", "", "sn", "strain_life")

    @model_validator(mode="after")
    def _ranges_rise(self) -> Self:
        if any(span and span[0] > span[1] for span in (self.temperature, self.stress, self.cycles)):
            raise ValueError("a range runs from its lower value to its higher. Swap them.")
        return self

    def validity(self) -> str:
        spans = ((getattr(self, key), unit) for key, unit in _UNITS.items())
        return "; ".join(
            f"{number(span[0])} to {number(span[1])} {unit}" for span, unit in spans if span
        )

    def warnings(self, **used: Any) -> list[str]:
        """`used` gives the temperature, stress or cycles at which the constants serve."""
        found = []
        for key, values in used.items():
            span = getattr(self, key)
            if span and values is not None and np.size(values):
                beyond = [
                    v for v in (np.min(values), np.max(values)) if not span[0] <= v <= span[1]
                ]
                found += [
                    f"The material's {GROUPS[self.group]} are used at {number(value, 3)} "
                    f"{_UNITS[key]}, outside "
                    f"their range of validity, {number(span[0], 3)} to {number(span[1], 3)}."
                    for value in beyond[-1:]
                ]
        return found
