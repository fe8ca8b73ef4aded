"""The cycle designer: one period of mechanical strain and temperature."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from lifegui.mechanics.arrays import Floats
from lifegui.schema import Model, param
from lifegui.signals.oscillogram import Oscillogram

_WAVES = {"shape": ("triangle", "sine")}
_RANGED = {"shape": ("triangle", "sine", "bithermal")}
_SINE_SAMPLES = 180


def _triangle(turns: Floats) -> Floats:
    """A unit triangle wave that starts at zero, rising."""
    return np.asarray(1 - np.abs((4 * turns + 1) % 4 - 2))


class Cycle(Model):
    shape: Literal["triangle", "sine", "bithermal", "polygon"] = param(
        "triangle",
        "Shape",
        "Bi-thermal changes the temperature only at a fixed strain.",
        choices={"bithermal": "bi-thermal", "polygon": "free polygon"},
    )
    strain: tuple[float, float] = param(
        (-0.003, 0.003),
        "Mechanical strain",
        columns=(("lowest", "mm/mm"), ("highest", "mm/mm")),
        when=_RANGED,
    )
    temperature: tuple[float, float] = param(
        (200.0, 600.0), "Temperature", columns=(("lowest", "°C"), ("highest", "°C")), when=_RANGED
    )
    phase: float = param(
        0.0,
        "Phase",
        "How far the temperature lags the strain: 0 is in phase, 180 out of phase, and ±45, ±90 "
        "and ±135 are the diamonds.",
        unit="°",
        when=_WAVES,
    )
    strain_rises: Literal["hot", "cold"] = param(
        "hot", "Strain rises", "It falls at the other temperature.", when={"shape": ("bithermal",)}
    )
    corners: tuple[tuple[float, float], ...] = param(
        (),
        "Corners",
        "Each side takes the same time.",
        columns=(("Strain", "mm/mm"), ("T", "°C")),
        when={"shape": ("polygon",)},
    )
    period: float = param(120.0, "Period", "Without the holds.", unit="s", gt=0)
    hold_high: float = param(0.0, "Hold, high", "At the highest strain.", unit="s", ge=0)
    hold_low: float = param(0.0, "Hold, low", "At the lowest strain.", unit="s", ge=0)

    @model_validator(mode="after")
    def _is_a_cycle(self) -> Self:
        if self.shape == "polygon" and len(self.corners) < 2:
            raise ValueError("a polygon needs at least two corners. Add them.")
        if self.strain[0] > self.strain[1] or self.temperature[0] > self.temperature[1]:
            raise ValueError("give the lowest strain and temperature first, then the highest.")
        return self

    def outline(self) -> tuple[Floats, Floats, Floats]:
        """Shares of the period, strains and temperatures; the last point repeats the first."""
        if self.shape in ("triangle", "sine"):
            lag = self.phase / 360
            turns = np.array([0, 0.25, 0.75, 1, (0.25 + lag) % 1, (0.75 + lag) % 1])
            if self.shape == "sine":
                turns = np.append(turns, np.arange(_SINE_SAMPLES) / _SINE_SAMPLES)
            turns = np.unique(turns.round(12))
            wave = _triangle if self.shape == "triangle" else lambda x: np.sin(2 * np.pi * x)
            strain = np.interp(wave(turns % 1), [-1, 1], self.strain)
            return turns, strain, np.interp(wave(turns % 1 - lag), [-1, 1], self.temperature)
        corners = self.corners
        if self.shape == "bithermal":
            (low, high), (fall, rise) = (
                self.strain,
                self.temperature[:: 1 if self.strain_rises == "hot" else -1],
            )
            corners = ((low, rise), (high, rise), (high, fall), (low, fall))
        strain, temperature = np.array([*corners, corners[0]]).T
        return np.linspace(0, 1, len(strain)), strain, temperature

    def as_polygon(self) -> "Cycle":
        source = self.model_copy(update={"shape": "triangle"}) if self.shape == "sine" else self
        _, strain, temperature = source.outline()
        corners = tuple(
            zip(strain[:-1].round(9).tolist(), temperature[:-1].round(6).tolist(), strict=True)
        )
        return self.model_copy(update={"shape": "polygon", "corners": corners})

    def oscillogram(self) -> Oscillogram:
        turns, strain, temperature = self.outline()
        seconds = turns * self.period
        for hold, find in ((self.hold_high, np.argmax), (self.hold_low, np.argmin)):
            if hold:
                at = int(find(strain))
                seconds, strain, temperature = (
                    np.insert(v, at, v[at]) for v in (seconds, strain, temperature)
                )
                seconds[at + 1 :] += hold
        channels = {"time": seconds / 3600, "strain": strain, "temperature": temperature}
        return Oscillogram("Designed cycle", channels, "s")
