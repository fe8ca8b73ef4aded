"""Λ on a Basquin diagram by the direct sum over every ramp. It shares no code with the product."""

import numpy as np


def direct_nes(time, stress, sigma_0, b, beta, t, parts=1):
    """Exact for β = 1. Otherwise each segment is cut into `parts`, with σ^β straight on each."""
    places = np.arange((len(time) - 1) * parts + 1) / parts
    knots = np.interp(places, np.arange(len(time)), time)
    knots = np.append(knots[knots < t], t)
    f, power = np.abs(np.interp(knots, time, stress)) ** beta, beta / b
    mean_kernel = -np.diff((t - knots) ** (power + 1)) / (power + 1) / np.diff(knots)
    return (f[0] * t**power + np.diff(f) @ mean_kernel) ** (1 / beta) / sigma_0


def plant_log(samples, seed=0):
    """About 20 000 unevenly spaced hours of noise on a slow swing, with shutdowns."""
    rng = np.random.default_rng(seed)
    time = np.append(0, np.cumsum(rng.uniform(0.05, 1.95, samples - 1))) * 20_000 / samples
    running = np.sin(time / 300) > -0.95
    return time, (100 + 12 * np.sin(time / 77) + rng.normal(0, 4, samples)) * running
