"""A channel that was written in segments, each with its own unit, time step and start."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifegui.errors import InputError
from lifegui.mechanics.arrays import Floats
from lifegui.signals import units
from lifegui.signals.readers.grouping import Loose
from lifegui.signals.table import Channel

_JITTER = 0.05  # seconds by which a computer's clock may miss a segment's true start


@dataclass(frozen=True, eq=False)
class Piece:
    """With no `start`, it follows on from the piece before."""

    values: Floats
    unit: str
    step: float | None
    start: float | None = None
    is_clocked: bool = False  # the start is a reading of a clock, and not a count of samples


def in_one_unit(name: str, pieces: Sequence[Piece]) -> Channel:
    unit = next((piece.unit for piece in pieces if piece.unit), "")
    parts = [units.converted(piece.values, piece.unit or unit, unit) for piece in pieces]
    for piece, part in zip(pieces, parts, strict=True):
        if part is None:
            raise InputError(
                f"the unit of '{name}' changes from {unit} to {piece.unit} within the file. "
                "Export each part by itself."
            )
    return Channel(name, unit, parts[0] if len(parts) == 1 else np.concatenate(parts))


def stitched(name: str, group: str, pieces: Sequence[Piece], warnings: list[str]) -> Loose:
    """With a time axis of its own, if it pauses or changes its rate."""
    channel, first = in_one_unit(name, pieces), pieces[0]
    if len(pieces) == 1 or not any(piece.step for piece in pieces):
        return Loose(channel, group, first.step, first.start)
    times, end, is_even = [], 0.0, True
    for piece in pieces:
        if not piece.step:
            raise InputError(f"part of '{name}' has no time step. Export each part by itself.")
        late = 0.0 if piece.start is None else piece.start - (first.start or 0.0) - end
        slack = max(piece.step / 2, _JITTER * piece.is_clocked)
        if late < -max(slack, piece.step):
            warnings.append(
                f"A segment of '{name}' starts before the one before it ends, and was put after it."
            )
        start = end + late * (late > slack)
        is_even = is_even and start == end and piece.step == first.step
        times.append(start + piece.step * np.arange(len(piece.values)))
        end = start + piece.step * len(piece.values)
    if is_even:
        return Loose(channel, group, first.step, first.start)
    return Loose(
        channel, group, start=first.start, axis=Channel("Time", "s", np.concatenate(times))
    )
