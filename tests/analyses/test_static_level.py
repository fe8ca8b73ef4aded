"""The path's centre, and Walker's rule in IDD."""

import numpy as np
import pytest
from scipy.optimize import minimize

from lifegui import InputError
from lifegui.mechanics.centre import centre
from tests.mechanics.plain_idd import dense_path, plain_idd
from tests.support import (
    COS,
    FIVE_SAMPLES,
    LINES,
    SIN,
    TENSION,
    components,
    idd,
    reference_file,
    smooth_noise,
)


@pytest.mark.parametrize(
    ("history", "level", "life"),
    [
        ({"sigma_x": [0] + [400] * 30}, (200, 0, 0), 1_601_807),
        (components(FIVE_SAMPLES), (148.53, 11.78, 39.28), 939_284),
    ],
)
def test_centre_check_values(history, level, life):
    result = idd(history, static_level="centre")
    assert result.static_level == pytest.approx(level, abs=0.006)
    assert (result.life, result.static_level_from) == (pytest.approx(life, rel=1e-3), "centre")


def test_the_centre_of_the_sae_transmission_history():
    file = reference_file("tests/sae_transmission.txt")
    result = idd({"file": file, "sigma_x": {"column": 1, "scale": 0.5}}, static_level="centre")
    assert (result.static_level[0], result.life) == pytest.approx((151.31, 2734), rel=1e-3)


@pytest.mark.parametrize("closed", [True, False])
def test_the_centre_minimises_the_fourth_moment(closed):
    samples = np.random.default_rng(3).exponential(100, (9, 3))

    def mises(stress):
        x, y, t = stress.T
        return np.sqrt(x * x - x * y + y * y + 3 * t * t)

    path = dense_path(samples, "linear", closed, 400)
    middles, lengths = (path[1:] + path[:-1]) / 2, mises(np.diff(path, axis=0))
    best = minimize(lambda z: np.log(mises(middles - z) ** 4 @ lengths), np.zeros(3), tol=1e-9)
    assert centre(tuple(samples.T), closed) == pytest.approx(best.x, abs=0.01)


def test_a_wrong_static_level_names_the_choices():
    with pytest.raises(InputError, match=r'static_level: must be "centre", "mean", or three'):
        idd({"sigma_x": SIN}, static_level="middle")


@pytest.mark.parametrize(
    ("history", "life"),
    [
        ({"sigma_x": 150 + 250 * SIN}, 955_578),
        ({"sigma_x": 100 + 250 * SIN, "tau_xy": 140 * COS}, 102_203),
    ],
)
def test_walker_check_values(history, life):
    material = {"walker_gamma": 0.6}
    result = idd(history, material=material, mean_stress="walker", interpolation="trigonometric")
    assert (result.life, result.walker_gamma) == (pytest.approx(life, rel=1e-3), 0.6)


def test_walker_needs_its_exponent():
    with pytest.raises(InputError, match="walker_gamma"):
        idd({"sigma_x": SIN}, mean_stress="walker")


@pytest.mark.parametrize("gamma", [0.25, 0.65, 1.0])
@pytest.mark.parametrize("limit", [{}, {"n_r": 1e6}, {"n_r": 1e6, "mode": "breaking"}])
def test_walker_against_brute_force(gamma, limit):
    samples = np.random.default_rng(1).normal(size=(7, 3)) * [170, 90, 80] + [140, 20, 30]
    lines = [{**TENSION, "stress": 420, "ratio": 0.1}, LINES[1]]
    result = idd(components(samples), lines, {"walker_gamma": gamma}, mean_stress="walker", **limit)
    assert result.damage == pytest.approx(
        plain_idd(samples, lines, 4000, gamma, **limit)[0], rel=1e-3
    )


@pytest.mark.parametrize("gamma", [0.3, 0.6, 0.9])
def test_walker_on_a_long_dense_record(gamma):
    samples = smooth_noise(17_000, band=0.05).T + np.array([150, 0, 40])
    result = idd(
        components(samples), LINES, {"walker_gamma": gamma}, mean_stress="walker", repeat=False
    )
    expected = plain_idd(samples, LINES, 8, gamma, repeat=False)[0]
    assert result.damage == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("direction", [(1, 0, 0), (1, -0.3, 0.4), (0, 0, 1)])
@pytest.mark.parametrize("period", [2, 50, 400])
def test_a_long_square_wave_is_proportional(direction, period):
    wave = np.where(np.arange(20_000) % period < period / 2, 250.0, -250.0)
    result = idd(components(np.outer(wave, direction)))
    assert (result.t_r, result.t_c, result.t_tau) == pytest.approx((1, 0, 0), abs=1e-3)
    assert "plate-like" not in " ".join(result.warnings)
