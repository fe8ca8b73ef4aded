"""The damage of a whole record, integrated chunk by chunk."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.idd.law import Law
from lifegui.mechanics.idd.path import LoadPath
from lifegui.mechanics.progress import SILENT, Monitor, in_order

CHUNK_PIECES = 1 << 16
_FEWEST_FOR_QUICK = 4096


@dataclass(frozen=True)
class Integral:
    damage: float  # per repetition of the record
    lengths: Floats  # S, S_r, S_c, S_τ in MPa
    worst_segment: int

    @property
    def life(self) -> float:
        return 1 / self.damage if self.damage > 0 else math.inf

    @property
    def ratios(self) -> tuple[float, float, float]:
        """t_r, t_c and t_τ; zeros for a path of no length."""
        t_r, t_c, t_tau = np.round(self.lengths[1:] / (self.lengths[0] or 1.0), 9).tolist()
        return t_r, t_c, t_tau


def integrate(
    path: LoadPath,
    law: Law,
    monitor: Monitor = SILENT,
    *,
    steps: int = 1,
    on_chunk: Callable[[int, Floats], None] | None = None,
    chunk_pieces: int = CHUNK_PIECES,
) -> Integral:
    """Stefanov's eq. 4. `on_chunk` gets each chunk's first segment and its ΔD per step."""
    from lifegui.mechanics.idd.kernel import integrate_pieces
    from lifegui.mechanics.idd.quick import quick_damage

    tables = law.tables
    chunk = max(chunk_pieces // max(path.pieces_per_segment, steps), 1)

    is_plain = path.interpolation == "linear" and steps == 1 and not tables.border_slope.any()

    def work(start: int) -> tuple[int, Floats, Floats]:
        stop = min(start + chunk, path.segments)
        may_be_quick = is_plain and stop - start >= _FEWEST_FOR_QUICK
        if may_be_quick and (quick := quick_damage(path, law, start, stop)):
            return start, *quick
        per_piece = max(steps // path.pieces_per_segment, 1)
        damage, lengths = integrate_pieces(path.pieces(start, stop), per_piece, tables)
        return start, damage.reshape((stop - start) * steps, -1).sum(axis=1), lengths

    total, total_lengths, worst = 0.0, np.zeros(4), (0.0, 0)
    for start, damage, lengths in in_order(work, range(0, path.segments, chunk), monitor):
        total += float(damage.sum(dtype=float))
        total_lengths += lengths
        if damage[step := int(damage.argmax())] > worst[0]:
            worst = damage[step], start + step // steps
        if on_chunk:
            on_chunk(start, damage)
    return Integral(total, total_lengths, worst[1])
