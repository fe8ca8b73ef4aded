"""The units of a universal file's functions: their own labels, or else the file's system."""

import math
from dataclasses import dataclass

import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats
from lifegui.signals import units
from lifegui.signals.table import Channel

_GENERAL, _TEMPERATURE = 1, 5
_STRESSES, _FORCES = (2, 15), (9, 13)
# By the powers of length and force: the quantity, and its base unit in SI.
_QUANTITIES = {(-2, 1): ("stress", 1e6), (0, 1): ("force", 1.0), (1, 1): ("moment", 1.0)}
_TEMPERATURES = {(1.0, 273): "°C", (1.0, 0): "K", (1.8, 460): "°F"}


@dataclass(frozen=True)
class Axis:
    kind: int
    length_power: int
    force_power: int
    name: str
    unit: str

    def powers(self, is_rotation: bool) -> tuple[int, int]:
        if self.kind in _STRESSES:
            return -2, 1
        if self.kind in _FORCES:
            return int(is_rotation), 1
        return (self.length_power, self.force_power) if self.kind == _GENERAL else (0, 0)


@dataclass(frozen=True)
class FileUnits:
    """How many of the file's units make a metre, a newton and a kelvin; and the zero's offset."""

    factors: tuple[float, ...] = ()

    @classmethod
    def of(cls, factors: Floats) -> "FileUnits":
        if (
            len(factors) < 3
            or not all(1e-12 < factor < 1e12 for factor in factors[:3])
            or not np.isfinite(factors).all()
        ):
            raise InputError("its unit factors are damaged. Export the file again.")
        return cls((*factors.tolist(), 0.0)[:4])

    def channel(
        self, name: str, axis: Axis, is_rotation: bool, values: Floats, warnings: list[str]
    ) -> Channel:
        powers = axis.powers(is_rotation)
        if not self.factors:
            if powers in _QUANTITIES and not axis.unit:
                warnings.append(
                    f"'{name}' has no unit, and the file no dataset 164. State its unit."
                )
            return Channel(name, axis.unit, values)
        length, force, kelvin, offset = self.factors
        if axis.kind == _TEMPERATURE and not axis.unit:
            return Channel(
                name, _TEMPERATURES.get((round(kelvin, 3), round(offset)), "unknown"), values
            )
        if powers not in _QUANTITIES:
            return Channel(name, axis.unit, values)
        quantity, base = _QUANTITIES[powers]
        factor = 1 / (length ** powers[0] * force * base)
        same = (
            u
            for u in units.UNITS
            if u.quantity == quantity and math.isclose(u.factor, factor, rel_tol=1e-4)
        )
        own = next(same, None)
        if axis.unit:
            if (labelled := units.find(axis.unit)) and labelled != own:
                warnings.append(
                    f"'{name}' is labelled {axis.unit}, and was read so, but the file's dataset "
                    "164 gives other units. Check its size."
                )
            return Channel(name, axis.unit, values)
        if own:
            return Channel(name, own.symbol, values)
        return Channel(name, units.symbols(quantity)[0], values * factor)
