"""The rainflow counter that every analysis shares."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from lifegui.mechanics.arrays import Floats, Indices, read_only
from lifegui.mechanics.progress import SILENT, in_order

Residue = Literal["repeat", "half"]
Turns = tuple[Indices, Floats]  # the places and values of reversals
_FEWEST_FOR_THREADS = 1 << 22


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
    backwards: bool = False  # the indices count from the last sample

    def _in_record(self, indices: Indices) -> Indices:
        from lifegui.mechanics.rainflow.kernel import wrapped

        return wrapped(indices, len(self.signal))

    @cached_property
    def start(self) -> Indices:
        return self._in_record(self.first)

    @cached_property
    def end(self) -> Indices:
        return self._in_record(self.second)

    def extremes(self, other: Floats) -> Floats:
        """Rows of the lowest and highest value that another channel takes during each cycle."""
        from lifegui.mechanics.rainflow.extremes_kernel import extremes_over_cycles

        places = self.first, self.second, self.closer
        return extremes_over_cycles(self.signal, read_only(other), places, self.backwards)

    def maxima(self, other: Floats) -> Floats:
        return np.asarray(self.extremes(other)[1])


def turning_points(values: Floats, gate: float = 0.0) -> Indices:
    from lifegui.mechanics.rainflow.kernel import gated, reversals

    places, peaks = reversals(read_only(values))
    return places[gated(peaks, gate)] if gate else places


def _joined(before: Turns, after: Turns) -> Turns:
    """One stretch's reversals after another's. Their ends may be none once they are joined."""
    from lifegui.mechanics.rainflow.kernel import reversals

    places, peaks = (np.append(a[-2:], b[:2]) for a, b in zip(before, after, strict=True))
    kept, peaks = reversals(read_only(peaks))
    return (
        np.concatenate([before[0][:-2], places[kept], after[0][2:]]),
        np.concatenate([before[1][:-2], peaks, after[1][2:]]),
    )


def _turns(values: Floats) -> Turns:
    from lifegui.mechanics.rainflow.kernel import reversals

    if len(values) < _FEWEST_FOR_THREADS:
        return reversals(values)
    middle = len(values) // 2
    before, (places, peaks) = in_order(reversals, [values[: middle + 1], values[middle:]], SILENT)
    places += middle
    return _joined(before, (places, peaks))


def count_cycles(values: Floats, residue: Residue = "repeat") -> Cycles:
    values = read_only(values)
    return _paired(values, _turns(values), residue)


def count_both_ways(values: Floats, residue: Residue) -> tuple[Cycles, Cycles]:
    """In the order of time, and against it."""
    from lifegui.mechanics.rainflow.kernel import from_the_end

    values = read_only(values)
    places, peaks = _turns(values)
    back = _paired(values, (from_the_end(values, places), peaks[::-1].copy()), residue)
    return _paired(values, (places, peaks), residue), replace(back, backwards=True)


def _paired(values: Floats, turns: Turns, residue: Residue) -> Cycles:
    from lifegui.mechanics.rainflow.kernel import pair_up

    places, peaks = turns
    if residue == "repeat":
        top = int(np.argmax(peaks))
        places, peaks = _joined(
            (places[top:], peaks[top:]), (places[: top + 1] + len(values), peaks[: top + 1])
        )
    return Cycles(values, *pair_up(peaks, places, residue == "half"))
