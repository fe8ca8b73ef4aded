"""From a specimen to a part: its notch, surface and further factor. Joining them so is ours."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pydantic import field_validator

from lifegui.errors import InputError, suggest
from lifegui.materials.groups import CONSTANTS, Constants
from lifegui.materials.records import Material
from lifegui.mechanics.sn import Line, completed, line_at
from lifegui.schema import Model, param

FINISHES = {
    "polished": 1,
    "ground": 4,
    "turned": 10,
    "rough turned": 40,
    "sawn": 100,
    "rolled or cast": 200,
}
UNCHANGED_LIFE, FULL_LIFE = 1e3, 1e6  # cycles
_STEEPEST_GRADIENT = 100.0  # per mm


@dataclass(frozen=True)
class Factors:
    """For tension or for torsion. The `gradient` is per mm."""

    kt: float
    gradient: float | None
    support: float
    roughness: float
    factor: float

    @property
    def notch(self) -> float:
        return max(self.kt / self.support, 1)

    @property
    def total(self) -> float:
        return (self.notch + 1 / self.roughness - 1) / self.factor


class Part(Model):
    kt: float = param(
        1.0,
        "Notch K_t",
        "The stress concentration in tension or bending. The load is then the nominal stress.",
        ge=1,
        le=100,
        section="Part",
    )
    kt_shear: float | None = param(None, "K_t in torsion", blank="the same", ge=1, le=100)
    radius: float | None = param(
        None,
        "Notch radius",
        "A sharp notch harms less than its K_t. It needs the material's group.",
        unit="mm",
        blank="no support",
        ge=2 / _STEEPEST_GRADIENT,
    )
    roughness: float | None = param(
        None,
        "Roughness Rz",
        "The named finishes are typical: use the drawing's value. It needs the material's group.",
        unit="µm",
        blank="polished",
        named=FINISHES,
        gt=0,
        le=1000,
    )
    factor: float = param(
        1.0,
        "Further factor",
        "On the strength: above 1 for peening or hardening, below 1 for size or corrosion.",
        ge=0.05,
    )

    @field_validator("roughness", mode="before")
    @classmethod
    def _named(cls, roughness: Any) -> Any:
        if not isinstance(roughness, str):
            return roughness
        if (name := roughness.casefold().replace("_", " ")) not in FINISHES:
            raise ValueError(f"give Rz in µm, or a finish. {suggest(name, FINISHES)}")
        return FINISHES[name]

    def _constants(self, material: Material) -> tuple[Constants, float]:
        if not (material.group and material.ultimate):
            raise InputError(
                f"a part's radius or roughness needs the group and the ultimate strength of the "
                f"material '{material.name}'. Add group and ultimate to it."
            )
        return CONSTANTS[material.group], material.ultimate

    def factors(self, material: Material, shear: bool = False) -> Factors:
        gradient, support, roughness = self.radius and (1 if shear else 2) / self.radius, 1.0, 1.0
        if gradient or self.roughness:
            constants, ultimate = self._constants(material)
            f = constants.f_s if shear else 1.0
            if gradient:
                g = min(math.sqrt(10) * gradient, math.sqrt(gradient), gradient**0.25)
                support += g * 10 ** -(constants.a_g + f * ultimate / constants.b_g)
            sensitivity = max(math.log10(2 * ultimate / constants.r_min), 0)
            roughness = min(
                1 - f * constants.a_r * math.log10(self.roughness or 1) * sensitivity, 1
            )
        if roughness <= 0.1:
            raise InputError("that roughness leaves next to no strength. Check Rz, in µm, and R_m.")
        return Factors(
            (shear and self.kt_shear) or self.kt, gradient, support, roughness, self.factor
        )

    def applied(self, material: Material, knee: float | None = None) -> tuple[Line, ...]:
        """The material's lines, lowered by K at 10⁶ cycles or an earlier knee, and not at 10³."""
        lines: Sequence[Line] = [entry.line() for entry in material.sn]
        if self == Part():
            return tuple(lines)
        full = min(filter(None, (FULL_LIFE, knee, material.knee)))
        if full < 10 * UNCHANGED_LIFE:
            raise InputError("a part needs a knee of at least 10⁴ cycles. Give the knee in cycles.")
        if all(line.k for line in lines):
            lines = [*lines, line_at(lines, 0.0, (UNCHANGED_LIFE, full))]
        ends = [self.factors(material, shear).total for shear in (True, False)]
        return tuple(
            _lowered(e, float(np.interp(e.u, (0, 0.5), ends)), full) for e in completed(lines)
        )

    def strength_exponent(self, material: Material, b: float) -> float:
        """Basquin's b for the part's surface, under Neuber's rule."""
        factors = self.factors(material)
        changed = b + math.log10(factors.roughness * factors.factor) / math.log10(2e6)
        if changed > b / 2:
            raise InputError(
                "the part's factor more than halves the exponent b. Use a smaller one."
            )
        return changed


def _lowered(line: Line, total: float, full: float) -> Line:
    fall = math.log(total) / math.log(full / UNCHANGED_LIFE)  # what 1/m gains
    if fall < -0.5 / line.m:
        raise InputError("the part's factor more than doubles the slope m. Use a smaller one.")
    stress = line.stress * (UNCHANGED_LIFE / line.cycles) ** fall
    return replace(line, stress=stress, m=1 / (1 / line.m + fall))
