"""A material's creep rupture data."""

from itertools import pairwise
from typing import Any, Literal, Self

import numpy as np
from pydantic import field_validator, model_validator

from lifegui.mechanics.creep import diagrams
from lifegui.mechanics.creep.larson_miller import LarsonMiller
from lifegui.schema import Model, param, presentation

TimeUnit = Literal["h", "µs", "ms", "s", "min", "d", "years"]
HOURS = {
    "h": 1,
    "µs": 1e-6 / 3600,
    "ms": 1e-3 / 3600,
    "s": 1 / 3600,
    "min": 1 / 60,
    "d": 24,
    "years": 8766,
}


def spell_micro(unit: Any) -> Any:
    return "µs" if unit in ("us", "μs") else unit


def _only(*forms: str) -> dict[str, tuple[str, ...]]:
    return {"form": forms}


class Durability(Model):
    """A durability diagram. Its parameters are in its own time unit."""

    form: Literal["basquin", "impulse", "incubation", "abel", "table"] = param(
        ..., "Form", "The shape of the diagram.", choices={"basquin": "Basquin", "abel": "Abel"}
    )
    sigma_0: float | None = param(
        None,
        "σ₀",
        "The stress that ruptures in one time unit.",
        unit="MPa",
        gt=0,
        when=_only("basquin"),
    )
    b: float | None = param(
        None, "b", "Life falls as stress to the power −b.", ge=0.1, le=200, when=_only("basquin")
    )
    impulse: float | None = param(
        None,
        "I_c",
        "Stress × time at rupture, per time unit.",
        unit="MPa",
        gt=0,
        when=_only("impulse"),
    )
    sigma_c: float | None = param(
        None,
        "σ_c",
        "The threshold (incubation), or the instant strength (Abel).",
        unit="MPa",
        gt=0,
        when=_only("incubation", "abel"),
    )
    t_c: float | None = param(None, "t_c", "The incubation time.", gt=0, when=_only("incubation"))
    kappa: float | None = param(None, "κ", "σ* = σ_c/(1 + κ·t^(1−α))", gt=0, when=_only("abel"))
    alpha: float | None = param(None, "α", "Below 1.", ge=-9, lt=1, when=_only("abel"))
    points: tuple[tuple[float, float], ...] = param(
        (),
        "Points",
        "Straight in log-log.",
        columns=(("Time", ""), ("Stress", "MPa")),
        when=_only("table"),
    )
    time_unit: TimeUnit = param("h", "Time unit", "The unit of time in the values above.")
    temperature: float | None = param(
        None,
        "Temperature",
        "The diagram holds at this temperature only.",
        unit="°C",
        blank="not stated",
        gt=-273.15,
    )
    beta: float | None = param(
        None, "β", "The power of the NES rule.", blank="not known", gt=0, le=100
    )
    side: Literal["tension", "compression"] = param(
        "tension", "Side", "With no diagram of its own, compression counts like tension."
    )

    _micro = field_validator("time_unit", mode="before")(spell_micro)

    @model_validator(mode="after")
    def _has_its_own_parameters(self) -> Self:
        for key, info in type(self).model_fields.items():
            forms = presentation(info).when.get("form")
            given = getattr(self, key) not in (None, ())
            if forms and self.form in forms and not given:
                raise ValueError(f"the {self.form} form needs '{key}'. Add it.")
            if forms and self.form not in forms and given:
                raise ValueError(f"the {self.form} form has no '{key}'. Remove it.")
        ordered = sorted(self.points)
        if self.points and (len(ordered) < 2 or np.min(ordered) <= 0):
            raise ValueError("give at least two points, with time and stress above 0.")
        for (t_1, s_1), (t_2, s_2) in pairwise(ordered):
            if t_2 == t_1 or s_2 >= s_1:
                raise ValueError(
                    f"the stress must fall as time grows, but does not from {t_1:g} to {t_2:g}. "
                    "Give a smooth curve's points, or fit a curve to scattered tests."
                )
        return self

    def typical_hours(self) -> float:
        """A time in the middle of the diagram's interesting part."""
        if self.points:
            return float(np.exp(np.log(np.array(self.points)[:, 0]).mean())) * HOURS[self.time_unit]
        own = self.t_c or (self.kappa and self.kappa ** (-1 / max(1 - (self.alpha or 0), 0.05)))
        return float(own or 300) * HOURS[self.time_unit]

    def diagram(self) -> diagrams.Diagram:
        p: Any = self
        hours = HOURS[self.time_unit]
        match self.form:
            case "basquin":
                return diagrams.Basquin(p.sigma_0 * hours ** (1 / p.b), p.b)
            case "impulse":
                return diagrams.Basquin(p.impulse * hours, 1.0)
            case "incubation":
                return diagrams.Incubation(p.sigma_c, p.t_c * hours)
            case "abel":
                return diagrams.Abel(p.sigma_c, p.kappa / hours ** (1 - p.alpha), p.alpha)
        times, stresses = np.array(sorted(self.points)).T
        return diagrams.Tabulated(times * hours, stresses)


class LarsonMillerCurve(Model):
    C: float = param(..., "C", "log₁₀ t = Σ aᵢ·(log₁₀ σ)^i / T − C, in hours, MPa and kelvin.")
    coefficients: tuple[float, ...] = param(
        ..., "a₀; a₁; …", "The polynomial's coefficients, for stress in MPa.", max_length=7
    )
    stress_range: tuple[float, float] | None = param(
        None,
        "Fitted stresses",
        "Beyond them, the curve goes on straight in log-log.",
        columns=(("from", "MPa"), ("to", "MPa")),
    )

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if len(self.coefficients) < 2:
            raise ValueError("give at least two coefficients, a₀ and a₁.")
        if self.stress_range and not 0 < self.stress_range[0] < self.stress_range[1]:
            raise ValueError("stress_range must rise, from above 0. Give the lower stress first.")
        return self

    def curve(self) -> LarsonMiller:
        return LarsonMiller(self.C, self.coefficients, self.stress_range)
