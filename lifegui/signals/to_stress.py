"""Stresses from what a rig measures: forces on a round section, or strain gauges."""

import math
from collections.abc import Mapping
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats
from lifegui.schema import Model, param

LOADS = ("force", "bending", "bending_2", "torque")
GAUGES = ("gauge_a", "gauge_b", "gauge_c")
_GAUGE_COUNTS = {"single": 1, "tee": 2, "rectangular": 3, "delta": 3}
Channels = dict[str, Floats]


def turned_moments(loads: Mapping[str, Floats], degrees: float) -> Channels:
    """The loads with the one bending moment that stretches the surface at that angle."""
    cos, sin = np.round([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))], 15)
    moment = cos * loads.get("bending", 0.0) + sin * loads.get("bending_2", 0.0)
    return {role: v for role, v in loads.items() if role != "bending_2"} | {"bending": moment}


class Section(Model):
    """A round bar or tube. The stresses are those at its outer surface."""

    diameter: float = param(..., "Diameter", "The outer diameter.", unit="mm", gt=0)
    bore: float = param(0.0, "Bore", "The inner diameter; 0 for a bar.", unit="mm", ge=0)

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if self.bore >= self.diameter:
            raise ValueError("the bore must be smaller than the diameter.")
        return self

    def stresses(self, loads: Mapping[str, Floats]) -> Channels:
        """From N and N·m, at the side that a positive `bending` stretches."""
        area = math.pi / 4 * (self.diameter**2 - self.bore**2)
        modulus = math.pi / 32 * (self.diameter**4 - self.bore**4) / self.diameter
        parts = {"force": 1 / area, "bending": 1000 / modulus, "bending_2": 0.0}
        normal = [loads[role] * factor for role, factor in parts.items() if role in loads]
        found = (
            {"sigma_x" if "torque" in loads else "stress": np.sum(normal, axis=0)} if normal else {}
        )
        if "torque" in loads:
            found["tau_xy"] = loads["torque"] * 1000 / (2 * modulus)
        return found


class Gauges(Model):
    """Gauge a lies along x, and b and c follow it anticlockwise."""

    layout: Literal["rectangular", "delta", "tee", "single"] = param(
        ...,
        "Layout",
        "Gauge a lies along x; b and c follow anticlockwise.",
        choices={
            "rectangular": "0°, 45°, 90°",
            "delta": "delta: 0°, 60°, 120°",
            "tee": "tee: 0°, 90°",
        },
    )
    E: float = param(..., "E", "Young's modulus.", unit="MPa", ge=1000)
    nu: float | None = param(
        None,
        "ν",
        "Poisson's ratio.",
        ge=0,
        le=0.5,
        when={"layout": ("rectangular", "delta", "tee")},
    )

    @model_validator(mode="after")
    def _rosettes_need_nu(self) -> Self:
        if self.nu is None and self.layout != "single":
            raise ValueError("a rosette needs Poisson's ratio, nu. Give it.")
        return self

    def stresses(self, strains: Mapping[str, Floats]) -> Channels:
        """By Hooke's law in plane stress."""
        needed = GAUGES[: _GAUGE_COUNTS[self.layout]]
        if set(strains) != set(needed):
            raise InputError(
                f"the {self.layout} layout takes exactly {', '.join(needed)}. Give those roles."
            )
        if max(np.nanmax(np.abs(values)) for values in strains.values()) > 0.05:
            raise InputError(
                "a gauge reads over 5 % strain, so it is probably in µm/m or %. Give its unit."
            )
        a, *others = (strains[role] for role in needed)
        if not others:
            return {"stress": self.E * a}
        nu, b, c = self.nu or 0.0, others[0], others[-1]
        across = (2 * (b + c) - a) / 3 if self.layout == "delta" else c
        plane = self.E / (1 - nu**2)
        found: Channels = {
            "sigma_x": plane * (a + nu * across),
            "sigma_y": plane * (across + nu * a),
        }
        if self.layout != "tee":
            shear = 2 * (b - c) / math.sqrt(3) if self.layout == "delta" else 2 * b - a - c
            found["tau_xy"] = self.E / (2 * (1 + nu)) * shear
        return found
