"""Finding the worst point round the surface of a bar in bending."""

from collections.abc import Callable

from lifegui.analyses.contract.result import Result
from lifegui.mechanics.progress import Monitor

_FIRST_STEP = 20.0  # degrees
_HALVINGS = 4
_CANDIDATES = 2
_TRIALS = 360 / _FIRST_STEP + 2 * _HALVINGS * _CANDIDATES


def worst_angle(rank: Callable[[float], list[float]], has_two_planes: bool) -> float:
    """Of the lowest rank: a side; or, with two planes, a point near the dips of a coarse circle."""
    tried: dict[float, list[float]] = {}

    def ranked(angle: float) -> list[float]:
        if (angle := angle % 360) not in tried:
            tried[angle] = rank(angle)
        return tried[angle]

    step = _FIRST_STEP if has_two_planes else 180.0
    circle = sorted((step * i for i in range(round(360 / step))), key=ranked)
    dips = [at for at in circle if ranked(at) <= min(ranked(at - step), ranked(at + step))]
    for angle in dips[:_CANDIDATES] if has_two_planes else ():
        for halving in range(1, _HALVINGS + 1):
            angle = min((angle + side * step / 2**halving for side in (0, -1, 1)), key=ranked)
    return min(tried, key=tried.__getitem__)


def worst_point(
    run_at: Callable[[float, Monitor], Result],
    margins: Callable[[Result], list[float]],
    has_two_planes: bool,
    monitor: Monitor,
) -> Result:
    ranks: list[list[float]] = []
    worst: list[Result] = []  # only that one is kept, since a result can be large
    count = _TRIALS if has_two_planes else 2

    def rank(angle: float) -> list[float]:
        result = run_at(angle, monitor.part(len(ranks) / count, (len(ranks) + 1) / count))
        if not ranks or margins(result) < min(ranks):
            worst[:] = [result]
        ranks.append(margins(result))
        return ranks[-1]

    worst_angle(rank, has_two_planes)
    return worst[0]


def point_in_words(angle: float) -> tuple[str, str]:
    sides = {0: "stretches", 180: "compresses"}
    if angle in sides:
        return "Worst point", f"{angle:.0f}°, the side that a positive moment {sides[round(angle)]}"
    return "Worst point", f"{angle:.0f}° round the bar, from Bending's side towards that at 90°"
