"""Which of a material's creep data serve a temperature."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lifegui.errors import InputError
from lifegui.formatting import number
from lifegui.materials.creep import Durability
from lifegui.materials.records import Material
from lifegui.mechanics.creep.diagrams import Diagram, Stretched
from lifegui.mechanics.creep.larson_miller import Isotherm, LarsonMiller

STEADY_KELVIN = 0.1  # a smaller spread of temperature counts as none
_MATCH_KELVIN = 1.0


@dataclass(frozen=True)
class CreepData:
    """Diagrams at a steady temperature; otherwise only the Larson-Miller curve."""

    tension: Diagram | None
    compression: Diagram | None = None
    beta: float | None = None
    curve: LarsonMiller | None = None

    @property
    def group(self) -> str:
        """The material's key for these data."""
        return "larson_miller" if self.curve or isinstance(self.tension, Isotherm) else "durability"

    def with_lives_times(self, factor: float) -> "CreepData":
        tension, compression = (
            d and Stretched(d, factor) for d in (self.tension, self.compression)
        )
        curve = self.curve and replace(
            self.curve, constant=self.curve.constant - math.log10(factor)
        )
        return replace(self, tension=tension, compression=compression, curve=curve)

    def rate(self, stress: Any, temperature: Any) -> Any:
        if self.tension is None:
            assert self.curve is not None
            return self.curve.rate(np.abs(stress), temperature)
        if self.compression is None:
            return self.tension.rate(np.abs(stress))
        return self.tension.rate(np.maximum(stress, 0)) + self.compression.rate(
            np.maximum(-stress, 0)
        )

    def is_extrapolated(self, stress: Any, temperature: Any) -> Any:
        if self.tension is None:
            assert self.curve is not None
            return self.curve.is_extrapolated(np.abs(stress), temperature)
        ranges = (self.compression or self.tension).stress_range, self.tension.stress_range
        low, high = (np.where(stress < 0, *ends) for ends in zip(*ranges, strict=True))
        return (np.abs(stress) < low * (1 - 1e-9)) | (np.abs(stress) > high * (1 + 1e-9))


def _matching(material: Material, side: str, temperature: float | None) -> Durability | None:
    own = [entry for entry in material.durability if entry.side == side]
    if temperature is None:
        if len(own) > 1:
            raise InputError(
                f"the material '{material.name}' has several durability diagrams. Give the "
                "temperature."
            )
        return own[0] if own else None
    exact = [
        e
        for e in own
        if e.temperature is not None and abs(e.temperature - temperature) <= _MATCH_KELVIN
    ]
    unstated = [e for e in own if e.temperature is None and not material.larson_miller]
    return next(iter(exact + unstated), None)


def creep_data(material: Material, temperature: Any) -> CreepData:
    """`temperature` is None, a number or an array, in °C."""
    curve = material.larson_miller.curve() if material.larson_miller else None
    if temperature is not None and np.ptp(temperature) > STEADY_KELVIN:
        if curve is None:
            raise InputError(
                f"the temperature varies, so Robinson's rule needs a Larson-Miller curve, and the "
                f"material '{material.name}' has none. Add larson_miller to it."
            )
        return CreepData(None, curve=curve)
    steady = None if temperature is None else float(np.mean(temperature))
    tension, compression = (
        _matching(material, side, steady) for side in ("tension", "compression")
    )
    if tension:
        return CreepData(
            tension.diagram(), compression.diagram() if compression else None, tension.beta
        )
    if curve and steady is not None:
        return CreepData(curve.at(steady), compression.diagram() if compression else None)
    if curve:
        raise InputError("a Larson-Miller curve needs a temperature. Give the temperature.")
    at = "" if steady is None else f" at {number(steady)} °C"
    raise InputError(
        f"the material '{material.name}' has no durability diagram for tension{at}, and no "
        "Larson-Miller curve. Add durability or larson_miller to it, or choose another material."
    )
