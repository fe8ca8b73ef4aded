"""The search for the most damaged plane."""

from collections.abc import Callable

import numpy as np

from lifegui.mechanics.progress import Monitor, in_order

COARSE_PLANES = 18
_HALVINGS = 5  # from 10° to 0.3°, where the life is within 0.2 % of its least


def _contenders(trios: list[list[float]], found: dict[float, float], rival: float) -> list[float]:
    """The top of each trio, unless it stays below the best even if it rises twice as much again."""
    best, tops = max(rival, *found.values()), [max(trio, key=found.__getitem__) for trio in trios]
    lows = [min(found[angle] for angle in trio) for trio in trios]
    return [top for top, low in zip(tops, lows, strict=True) if 3 * found[top] - 2 * low >= best]


def damage_by_angle(
    damage_at: Callable[[float], float], planes: int | None, monitor: Monitor, rival: float = 0.0
) -> dict[float, float]:
    """Evenly spaced planes; unless their number is given, the highest peaks are then refined.

    `rival` is a damage that has been found elsewhere: peaks far below it need no refining.
    """
    count = planes or COARSE_PLANES
    angles = [180 * index / count for index in range(count)]
    coarse = np.array(list(in_order(damage_at, angles, monitor.part(0, 1 if planes else 0.5))))
    found = dict(zip(angles, coarse.tolist(), strict=True))
    is_peak = (
        (coarse >= np.roll(coarse, 1))
        & (coarse >= np.roll(coarse, -1))
        & (coarse > 0.3 * coarse.max())
    )
    peaks = [] if planes else sorted(np.array(angles)[is_peak].tolist(), key=found.__getitem__)[-4:]
    beside = {
        angle: [angle, angles[i - 1], angles[(i + 1) % count]] for i, angle in enumerate(angles)
    }
    peaks = _contenders([beside[peak] for peak in peaks], found, rival)
    for halving in range(1, _HALVINGS + 1):
        step = 180 / count / 2**halving
        around = [[peak, (peak - step) % 180, (peak + step) % 180] for peak in peaks]
        fresh = sorted({angle for trio in around for angle in trio} - found.keys())
        share = monitor.part(0.5 + (halving - 1) / 2 / _HALVINGS, 0.5 + halving / 2 / _HALVINGS)
        found |= dict(zip(fresh, in_order(damage_at, fresh, share), strict=True))
        peaks = _contenders(around, found, rival)
    return dict(sorted(found.items()))
