from collections.abc import Callable
from typing import Any, Literal, Self

from pydantic import ValidationError, field_validator, model_validator

from lifegui.analyses.checks.survival import survival_param, target_life_param
from lifegui.analyses.rainflow.settings import RainflowSettings
from lifegui.mechanics.idd.path import Interpolation
from lifegui.schema import Model, param

DEFAULT_F_C = 2.0
DEFAULT_F_TAU = 3.0


class IddSettings(Model):
    f_c: float | None = param(
        None,
        "f_c",
        "Weight of the path's turning about the origin. 2 is verified for beams and shafts; "
        "plates may need up to 10.",
        blank="material's, or 2",
        section="Non-proportional load",
        ge=0,
        le=1000,
    )
    f_tau: float | None = param(
        None,
        "f_τ",
        "Weight of the principal axes' rotation. 3 is verified for beams and shafts.",
        blank="material's, or 3",
        ge=0,
        le=1000,
    )
    mean_stress: Literal["swt", "walker", "none"] = param(
        "swt",
        "Mean stress",
        "SWT and Walker take the static level off the record and correct the lines for it; Walker "
        "uses the material's γ. None is right only with lines measured at the working stress "
        "ratio.",
        choices={"swt": "Smith-Watson-Topper", "walker": "Walker"},
        section="Static level",
    )
    static_level: tuple[float, float, float] | Literal["centre"] | None = param(
        None,
        "Static level",
        "The steady stress about which the load varies. Dwells and idle time move the samples' "
        "mean, but not the path's centre.",
        blank="the samples' mean",
        choices={"centre": "the path's centre"},
        columns=(("σx", "MPa"), ("σy", "MPa"), ("τxy", "MPa")),
    )
    mode: Literal["smooth", "breaking"] = param(
        "smooth",
        "Mode",
        "Smooth bends each S-N line towards its stress at n_r. Breaking keeps it straight, and "
        "breaks it at n_r as at a fatigue limit.",
        section="Zero areas (fatigue limit)",
    )
    n_r: float | None = param(
        None,
        "n_r",
        "Radial movement does no damage where the life is longer.",
        unit="cycles",
        blank="no zero area",
        gt=0,
    )
    n_c: float | None = param(
        None,
        "n_c",
        "The same for movement about the origin.",
        unit="cycles",
        blank="the same",
        gt=0,
    )
    n_tau: float | None = param(
        None,
        "n_τ",
        "The same for rotation of the principal axes.",
        unit="cycles",
        blank="the same",
        gt=0,
    )
    interpolation: Interpolation = param(
        "linear",
        "Interpolation",
        "The path between samples: linear for peaks and valleys or dense records, spline for "
        "smooth coarse ones, trigonometric for exactly one period.",
        section="Path",
    )
    repeat: bool = param(
        True, "Record repeats", "Closes the path from the last sample to the first."
    )
    target_life: float | None = target_life_param(section="Design")
    survival: float | None = survival_param()

    @field_validator("static_level", mode="wrap")
    @classmethod
    def _named_or_given(cls, level: Any, validate: Callable[[Any], Any]) -> Any:
        try:
            return validate({"center": "centre", "mean": None}.get(str(level), level))
        except ValidationError:
            raise ValueError(
                f'must be "centre", "mean", or three stresses as in [100, 0, 0], but is '
                f"{level!r:.60}. Correct the value."
            ) from None

    @model_validator(mode="after")
    def _breaking_has_a_limit(self) -> Self:
        if self.mode == "breaking" and self.n_r is None:
            raise ValueError("breaking mode needs n_r, the life at the fatigue limit. Give n_r.")
        return self

    def for_rainflow(self) -> RainflowSettings:
        """The cross-check that asks the same question."""
        return RainflowSettings(
            equivalent="projection",
            residue="repeat" if self.repeat else "half",
            mean_stress=self.mean_stress,
            compression="none",
            miner="cutoff" if self.n_r else "continued",
            knee=self.n_r,
            target_life=self.target_life,
            survival=self.survival,
        )
