"""IDD by brute force, straight from its definition. It shares no code with the product."""

import numpy as np
from scipy.interpolate import CubicSpline


def dense_path(samples, interpolation, repeat, per_segment):
    n = len(samples)
    knots = np.vstack([samples, samples[:1]]) if repeat else samples
    x = np.arange((len(knots) - 1) * per_segment + 1) / per_segment
    if interpolation == "linear":
        return np.column_stack([np.interp(x, np.arange(len(knots)), y) for y in knots.T])
    if interpolation == "spline":
        ends = "periodic" if repeat else "not-a-knot"
        return CubicSpline(np.arange(len(knots)), knots, bc_type=ends)(x)
    waves = np.exp(2j * np.pi * np.outer(x, np.fft.fftfreq(n)))
    return (waves @ np.fft.fft(samples, axis=0)).real / n


def _all_lines(lines, swt, gamma):
    rows = []
    for line in lines:
        k, stress, ratio = line["k"], line["stress"], line.get("ratio", -1)
        if swt and ratio != -1:
            a, p = stress * (1 - ratio) / 2, stress * (1 + ratio) / 2
            stress, ratio = a**gamma * (a + p / np.sqrt(1 - k + k * k)) ** (1 - gamma), -1
        rows.append((k, stress, line["cycles"], line["m"], ratio))
    k0, stress0, *rest = min(rows, key=lambda row: (abs(row[0]), row[0]))
    for k in {-1, 1} - {row[0] for row in rows}:
        rows.append((k, stress0 * np.sqrt((1 - k0 + k0**2) / (1 - k + k * k)), *rest))
    return np.array(sorted(rows), float).T


def _inverse_life(s, u, knots, s_ref, cycles, m):
    j = np.clip(np.searchsorted(knots, u) - 1, 0, len(knots) - 2)
    w = (u - knots[j]) / (knots[j + 1] - knots[j])
    low, high = np.full_like(s, -80.0), np.full_like(s, 300.0)
    for _ in range(44):
        log_n = (low + high) / 2
        below, above = (s_ref[i] * np.exp((np.log(cycles[i]) - log_n) / m[i]) for i in (j, j + 1))
        too_long = (1 - w) / below**2 + w / above**2 > 1 / s**2
        low, high = np.where(too_long, low, log_n), np.where(too_long, log_n, high)
    return np.exp(-low)


def plain_idd(samples, lines, per_segment, gamma=0.5, **settings):
    """Damage and (t_r, t_c, t_τ), by the midpoint rule."""
    swt = settings.get("mean_stress", "swt") != "none"
    static = samples.mean(axis=0) if swt else np.zeros(3)
    p = max(0, np.linalg.eigvalsh([[static[0], static[2]], [static[2], static[1]]])[1])
    k, stress, cycles, m, ratio = _all_lines(lines, swt, gamma)
    knots = (1 + k) ** 2 / (2 * (1 + k * k))

    how = settings.get("interpolation", "linear"), settings.get("repeat", True)
    x, y, t = dense_path(samples - static, *how, per_segment).T
    points = np.array([(x + y) / 2, (x - y) / 2, t])
    (c, a, t), (dc, da, dt) = (points[:, 1:] + points[:, :-1]) / 2, np.diff(points)
    r = np.hypot(a, t)
    rho = np.hypot(c, r)
    dr, d_tau = (a * da + t * dt) / r, (a * dt - t * da) / r
    parts = np.array([2**0.5 * (c * dc + r * dr) / rho, 2**0.5 * (c * dr - r * dc) / rho, d_tau])
    s, u = 2**0.5 * rho, c**2 / rho**2

    def inverse_life(s):
        effective = s**gamma * (s + p / np.sqrt(1.5 - u)) ** (1 - gamma)
        return _inverse_life(effective, u, knots, stress * np.hypot(1, k), cycles, m)

    i_star = np.interp(u, knots, 2 * (1 - np.sign(ratio) * np.abs(ratio) ** m))
    above, below = inverse_life(s * 1.0001), inverse_life(s * 0.9999)
    intensity = (above - below) / (0.0002 * s) / i_star
    n_r = settings.get("n_r", np.inf)
    limits = np.array([n_r, settings.get("n_c", n_r), settings.get("n_tau", n_r)])
    active = (above + below) / 2 > 1 / limits[:, None]
    factors = np.array([1, settings.get("f_c", 2), settings.get("f_tau", 3)])[:, None]
    damage = intensity @ np.linalg.norm(parts * factors * active, axis=0)
    if settings.get("mode") == "breaking":
        damage += (1 / (i_star[1:] * n_r))[active[0, 1:] != active[0, :-1]].sum()
    return damage, np.abs(parts).sum(axis=1) / np.linalg.norm(parts, axis=0).sum()
