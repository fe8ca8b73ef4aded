"""The rainflow counter that every analysis shares."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices, read_only

Residue = Literal["repeat", "half"]


@dataclass(frozen=True, eq=False)
class Cycles:
    """`first`, `second` and `closer` are sample indices that may run on into a repetition."""

    signal: Floats
    first: Indices
    second: Indices
    closer: Indices
    count: Floats  # 1, or 0.5 for a half cycle

    @cached_property
    def start(self) -> Indices:
        return self.first % len(self.signal)

    @cached_property
    def end(self) -> Indices:
        return self.second % len(self.signal)

    @cached_property
    def range(self) -> Floats:
        return np.abs(self.signal[self.start] - self.signal[self.end])

    @cached_property
    def mean(self) -> Floats:
        return (self.signal[self.start] + self.signal[self.end]) / 2

    def maxima(self, other: Floats) -> Floats:
        """The largest value that another channel takes during each cycle."""
        from lifegui.mechanics.rainflow.kernel import maxima_over_cycles

        return maxima_over_cycles(
            self.signal, read_only(other), self.first, self.second, self.closer
        )


def turning_points(values: Floats, gate: float = 0.0) -> Indices:
    from lifegui.mechanics.rainflow.kernel import gated, reversals

    places = reversals(read_only(values))
    return places[gated(values[places], gate)] if gate else places


def count_cycles(values: Floats, residue: Residue = "repeat") -> Cycles:
    from lifegui.mechanics.rainflow.kernel import pair_up

    values = read_only(values)
    places = turning_points(values)
    peaks = values[places]
    if residue == "repeat":
        highest = int(np.argmax(peaks))
        places = np.concatenate([places[highest:], places[: highest + 1] + len(values)])
        peaks = np.concatenate([peaks[highest:], peaks[: highest + 1]])
        turning = turning_points(peaks)  # the record's ends may not be reversals once joined
        places, peaks = places[turning], peaks[turning]
    first, second, closer, count = pair_up(peaks, residue == "half")
    return Cycles(values, places[first], places[second], places[closer], count)
