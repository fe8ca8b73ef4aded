"""Oscillograms made from a formula."""

import math
from fractions import Fraction
from typing import Self

import numpy as np
from pydantic import model_validator

from lifegui.schema import Model, param
from lifegui.signals.assignment import with_record
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.roles import COMPONENTS

MOST_SAMPLES = 10_000_000


class Sinusoid(Model):
    """mean + amplitude·sin(2π·frequency·t + phase)"""

    amplitude: float = param(0.0, "Amplitude", "Half the range.", unit="MPa", ge=0)
    mean: float = param(0.0, "Mean", "The static level.", unit="MPa")
    phase: float = param(0.0, "Phase", "The lead over a sine: 90° makes a cosine.", unit="°")
    frequency: float = param(1.0, "Frequency", "Cycles per second.", unit="Hz", ge=1e-9, le=1e9)


class Sinusoids(Model):
    """One common period of up to three sinusoids, without its end point."""

    sigma_x: Sinusoid | None = param(None, "σx")
    sigma_y: Sinusoid | None = param(None, "σy")
    tau_xy: Sinusoid | None = param(None, "τxy")
    samples_per_cycle: int = param(
        360, "Samples per cycle", "Samples in one cycle of the fastest component.", ge=4
    )

    @property
    def waves(self) -> dict[str, Sinusoid]:
        return {role: wave for role in COMPONENTS if (wave := getattr(self, role))}

    def _period(self) -> tuple[float, int]:
        """The common period in seconds, and the samples in it."""
        frequencies = [wave.frequency for wave in self.waves.values() if wave.amplitude] or [1.0]
        slowest = min(frequencies)
        ratios = [Fraction(f / slowest).limit_denominator(100_000) for f in frequencies]
        cycles = math.lcm(*(ratio.denominator for ratio in ratios))
        return cycles / slowest, int(max(ratios) * cycles) * self.samples_per_cycle

    @model_validator(mode="after")
    def _can_be_sampled(self) -> Self:
        if not self.waves:
            raise ValueError("no component is given. Give at least one of σx, σy and τxy.")
        if self._period()[1] > MOST_SAMPLES:
            raise ValueError(
                f"one common period needs over {MOST_SAMPLES:,} samples. "
                "Round the frequencies to a simpler ratio, or take fewer samples per cycle."
            )
        return self

    def oscillogram(self, name: str) -> Oscillogram:
        period, samples = self._period()
        seconds = np.arange(samples) * (period / samples)
        channels = {
            role: wave.mean
            + wave.amplitude * np.sin(2 * np.pi * wave.frequency * seconds + np.radians(wave.phase))
            for role, wave in self.waves.items()
        }
        source = "; ".join(
            f"{role} = {w.mean:g} + {w.amplitude:g}·sin({w.frequency:g} Hz, {w.phase:g}°) MPa"
            for role, w in self.waves.items()
        )
        return with_record(Oscillogram(name, {"time": seconds / 3600, **channels}, "s"), source)
