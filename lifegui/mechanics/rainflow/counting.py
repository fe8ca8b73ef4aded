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
    range: Floats
    mean: Floats

    def _in_record(self, indices: Indices) -> Indices:
        wrapped = indices.copy()
        wrapped[indices >= len(self.signal)] -= len(self.signal)
        return wrapped

    @cached_property
    def start(self) -> Indices:
        return self._in_record(self.first)

    @cached_property
    def end(self) -> Indices:
        return self._in_record(self.second)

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
    from lifegui.mechanics.rainflow.kernel import keep_reversals, pair_up

    values = read_only(values)
    places = turning_points(values)
    peaks = values[places]
    if residue == "repeat":
        highest = int(np.argmax(peaks))
        places = np.concatenate([places[highest:], places[: highest + 1] + len(values)])
        peaks = np.concatenate([peaks[highest:], peaks[: highest + 1]])
        kept = keep_reversals(peaks, places)  # the record's ends may be none once joined
        places, peaks = places[:kept], peaks[:kept]
    return Cycles(values, *pair_up(peaks, places, residue == "half"))
