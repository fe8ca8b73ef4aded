"""Whether a cleaning step has taken away load, and not only noise."""

import numpy as np

from lifegui.mechanics.arrays import Floats
from lifegui.mechanics.noise.level import noise_of
from lifegui.mechanics.rainflow.counting import count_cycles
from lifegui.notices import Notice, Quantity, notice
from lifegui.signals.roles import ROLES
from lifegui.signals.to_stress import Channels

_SHARE_THAT_MATTERS = 0.02  # of the range: about 15 % of a life
_NOISE_IN_A_RANGE = 8.0  # standard deviations
_SLOPE = 8
_STRETCH, _STRETCHES = 1 << 14, 16
_SMOOTHEST_STEP = 0.5  # the mean step over the mean deviation, at 12 samples a cycle
_ADVICE = {
    "low_pass": ("The low-pass filter", "Raise the cut-off, or remove the noise with denoise."),
    "high_pass": ("The high-pass filter", "Lower the cut-off, unless the slow part is drift."),
    "resample": ("Resampling", "Use a higher rate."),
    "denoise": ("Denoising", "Use a smaller gate."),
    "crop": ("Cropping", "Make sure that the part never sees them."),
    "spikes": (
        "Removing spikes",
        "They cannot be told from overloads: keep them unless you know.",
    ),
}


def _damage(values: Floats, scale: float) -> float:
    """The summed powers of the cycles' ranges, as a steep S-N line weighs them."""
    cycles = count_cycles(values)
    return float((cycles.range / scale) ** _SLOPE @ cycles.count)


def _kept_range(step: str, before: Floats, after: Floats, scale: float) -> float:
    """The factor on the load that would leave as much of the damage.

    Denoising leaves slow cycles alone, so a long record's widest stretches and a few others tell.
    """
    parts, count = [(slice(None), 1.0)], len(before) // _STRETCH
    if step == "denoise" and count > 8 * _STRETCHES:
        widths = np.ptp(before[: count * _STRETCH].reshape(count, -1), axis=1)
        groups = np.array_split(np.argsort(widths)[:-_STRETCHES], _STRETCHES)
        groups += np.array_split(np.argsort(widths)[-_STRETCHES:], _STRETCHES)
        starts = [group[len(group) // 2] * _STRETCH for group in groups]
        parts = [(slice(i, i + _STRETCH), len(g)) for i, g in zip(starts, groups, strict=True)]
    now, then = (sum(n * _damage(v[part], scale) for part, n in parts) for v in (after, before))
    return float((now / then) ** (1 / _SLOPE)) if then else 1.0


def _is_smooth(values: Floats, deviation: float) -> bool:
    """In a smooth record no load rises and falls within a sample or two."""
    step = np.abs(np.diff(values)).mean() - 1.13 * deviation
    return bool(step < _SMOOTHEST_STEP * np.abs(values - values.mean()).mean() > 2 * deviation)


def _are_narrow(before: Floats, after: Floats) -> bool:
    """Whether all that was removed is one or two samples wide. A wider peak was resolved."""
    around = np.flatnonzero(before != after)[:, None] + np.arange(-6, 7)
    windows = before[np.clip(around, 0, len(before) - 1)]
    ends = np.median(windows[:, :3], axis=1), np.median(windows[:, -3:], axis=1)
    height = (windows - np.linspace(*ends, 13, axis=1))[:, 4:9]
    return bool(((height * height[:, 2:3] > 0.25 * height[:, 2:3] ** 2).sum(axis=1) <= 2).all())


def _loss(step: str, before: Floats, after: Floats, full: float, widest: float) -> float:
    """How much range has gone, beyond what the noise explains."""
    if after is before or full < _SHARE_THAT_MATTERS * widest or not full:
        return 0.0
    deviation = noise_of(before, widest).deviation
    if step == "spikes" and _is_smooth(after, deviation) and _are_narrow(before, after):
        return 0.0
    kept = float(np.ptp(after)) / full
    if step != "crop":
        kept = min(kept, _kept_range(step, before, after, full))
    return (1 - kept) * full - _NOISE_IN_A_RANGE * deviation


def _level_notices(role: str, level: float, widest: float) -> list[Notice]:
    if abs(level) <= _SHARE_THAT_MATTERS * widest:
        return []
    text = (
        f"The high-pass filter has taken a mean of {{level}} off {ROLES[role].symbol}. If the part "
        "does carry it, the life is too long: remove the drift instead."
    )
    return [notice("cleaning", text, level=Quantity(ROLES[role].unit, level))]


def peak_loss_notices(step: str, before: Channels, after: Channels) -> list[Notice]:
    if step not in _ADVICE or all(after[role] is values for role, values in before.items()):
        return []
    roles, found = [role for role in before if role != "time"], []
    ranges = {role: float(np.ptp(before[role])) for role in roles}
    for role in roles:
        unit = ROLES[role].unit
        widest = max(ranges[r] for r in roles if ROLES[r].unit == unit)
        loss = _loss(step, before[role], after[role], ranges[role], widest)
        if step == "high_pass" and after[role] is not before[role]:
            found += _level_notices(role, float(before[role].mean()), widest)
        if loss > max(_SHARE_THAT_MATTERS * widest, 5.0 * (role == "temperature")):
            subject, advice = _ADVICE[step]
            found.append(
                notice(
                    "cleaning",
                    f"{subject} has cut peaks off {ROLES[role].symbol}, and not only noise, so the "
                    "life can be too long. It ran from {before}, and now from {after}. "
                    f"{advice}",
                    before=Quantity(unit, float(before[role].min()), float(before[role].max())),
                    after=Quantity(unit, float(after[role].min()), float(after[role].max())),
                )
            )
    return found
