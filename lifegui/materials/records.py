"""What a material holds. Every group is optional; an analysis names the ones that it lacks."""

from typing import Self

from pydantic import field_validator, model_validator

from lifegui.materials.creep import Durability, LarsonMillerCurve
from lifegui.materials.cyclic import (
    ENVELOPE_COLUMNS,
    CyclicRow,
    ExpansionRow,
    Points,
    StrainLifeRow,
    distinct_temperatures,
    falling_envelope,
)
from lifegui.materials.provenance import GROUPS, Provenance
from lifegui.materials.scatter import ScatterAs, check_scatters, scatter_as_param
from lifegui.materials.tests import CyclicTest, RuptureTest, SnSeries
from lifegui.mechanics.sn import Line
from lifegui.schema import Model, as_list, param

MOST_SN_LINES = 9


class SnLine(Model):
    k: float = param(
        ...,
        "k",
        "σ″/σ′ of the tests: 0 for tension, −1 for torsion, 1 for equal biaxial.",
        ge=-1,
        le=1,
    )
    stress: float = param(
        ...,
        "Stress",
        "The cycle's maximum of the larger principal stress: σ for tension, τ for torsion.",
        unit="MPa",
        gt=0,
    )
    cycles: float = param(..., "Cycles", "The life at that stress.", gt=0)
    m: float = param(..., "m", "The slope: life falls as stress to the power −m.", gt=0, le=200)
    ratio: float = param(-1.0, "R", "The tests' stress ratio, minimum over maximum.", lt=1, ge=-10)

    def line(self) -> Line:
        return Line(self.k, self.stress, self.cycles, self.m, self.ratio)


class Material(Model):
    name: str = param("Unnamed material", "Name")
    source: str = param("", "Source", "Where the values come from.")
    illustrative: bool | None = param(
        None,
        "Illustrative",
        "The values are made up. Every result then says so.",
        blank="if its name says so",
    )
    sn: tuple[SnLine, ...] = param(
        (), "S-N lines", "One line for each kind of proportional test.", max_length=MOST_SN_LINES
    )
    knee: float | None = param(
        None, "Knee", "The life at the fatigue limit.", unit="cycles", blank="not known", gt=0
    )
    limit_scatter: float | None = param(
        None,
        "Limit's scatter",
        "The standard deviation of ln stress at the fatigue limit.",
        blank="as the lines'",
        ge=0,
        le=2,
    )
    f_c: float | None = param(
        None,
        "f_c",
        "IDD's factor for non-proportional load with fixed axes.",
        blank="not known",
        ge=0,
    )
    f_tau: float | None = param(
        None, "f_τ", "IDD's factor for rotating principal axes.", blank="not known", ge=0
    )

    yield_strength: float | None = param(
        None, "yield strength", unit="MPa", blank="not known", gt=0, section="Static strengths"
    )
    ultimate: float | None = param(
        None, "ultimate strength", "The tensile strength.", unit="MPa", blank="not known", gt=0
    )
    walker_gamma: float | None = param(
        None,
        "Walker's γ",
        "The exponent of Walker's mean-stress rule; 0.5 is Smith-Watson-Topper.",
        blank="not known",
        gt=0,
        le=1,
    )
    cyclic: tuple[CyclicRow, ...] = param(
        (),
        "cyclic curves",
        "Ramberg-Osgood: ε = σ/E + (σ/K′)^(1/n′). Linear between the rows.",
        section="Over temperature",
    )
    strain_life: tuple[StrainLifeRow, ...] = param(
        (), "strain-life constants", "ε_a = σf′/E·(2N)^b + εf′·(2N)^c. Linear between the rows."
    )
    expansion: tuple[ExpansionRow, ...] = param(
        (), "expansion coefficients", "For taking off thermal strain."
    )
    durability: tuple[Durability, ...] = param(
        (),
        "durability diagrams",
        "Rupture under constant stress, each at one temperature.",
        item="diagram",
        section="Creep",
    )
    larson_miller: LarsonMillerCurve | None = param(
        None, "Larson-Miller curve", "Rupture under constant stress, at any temperature."
    )

    envelope: Points = param(
        (),
        "interaction envelope",
        "The damages at failure, from the creep axis to the fatigue axis. If empty, it is the "
        "straight line from (0, 1) to (1, 0).",
        columns=ENVELOPE_COLUMNS,
        section="Creep with fatigue",
    )
    delta_c: float | None = param(
        None,
        "Creep scatter δ_c",
        "Of the time to rupture.",
        blank="not known",
        ge=0,
        section="Scatter",
    )
    delta_f: float | None = param(
        None, "Fatigue scatter δ_f", "Of the cycles to failure.", blank="not known", ge=0
    )
    scatter_as: ScatterAs = scatter_as_param()
    sources: tuple[Provenance, ...] = param(
        (), "Sources and validity", item="source", section="Sources and validity"
    )
    sn_tests: tuple[SnSeries, ...] = param((), "S-N tests", in_form=False)
    rupture_tests: tuple[RuptureTest, ...] = param((), "rupture tests", in_form=False)
    cyclic_tests: tuple[CyclicTest, ...] = param((), "cyclic tests", in_form=False)

    @property
    def is_illustrative(self) -> bool:
        if self.illustrative is None:  # format 1 had only the name to say it with
            return "illustrative" in self.name.casefold()
        return self.illustrative

    def source_notes(self) -> list[tuple[str, str]]:
        notes = [("Source", self.source)] if self.source else []
        for entry in self.sources:
            validity = f"Valid for {entry.validity()}." if entry.validity() else ""
            notes.append((GROUPS[entry.group], f"{entry.source} {validity}".strip()))
        return notes

    _rows = field_validator("cyclic", "strain_life", "expansion")(distinct_temperatures)
    _falls = field_validator("envelope")(falling_envelope)

    _listed = field_validator("durability", mode="before")(as_list)

    @model_validator(mode="after")
    def _plausible_scatter(self) -> Self:
        check_scatters(self.scatter_as, self.delta_c, self.delta_f)
        return self

    @field_validator("durability")
    @classmethod
    def _distinct_uses(cls, diagrams: tuple[Durability, ...]) -> tuple[Durability, ...]:
        if len({(entry.side, entry.temperature) for entry in diagrams}) < len(diagrams):
            raise ValueError("two diagrams have the same side and temperature. Keep one for each.")
        return diagrams

    @field_validator("sn")
    @classmethod
    def _distinct_k(cls, lines: tuple[SnLine, ...]) -> tuple[SnLine, ...]:
        for row, line in enumerate(lines):
            for earlier in range(row):
                if abs(lines[earlier].line().u - line.line().u) < 1e-9:
                    raise ValueError(
                        f"rows {earlier + 1} and {row + 1} both have k = {line.k:g}. "
                        "Keep one line for each k."
                    )
        return lines
