"""The kernel against a plain integration, closed forms, and the method's invariances."""

import numpy as np
import pytest

from lifegui.mechanics.idd.integral import integrate
from lifegui.mechanics.idd.law import Law
from lifegui.mechanics.idd.path import LoadPath
from lifegui.mechanics.sn import Line, completed
from tests.mechanics.plain_idd import plain_idd
from tests.support import LINES, SIN, TENSION, components, idd

INTERPOLATIONS = ["linear", "spline", "trigonometric"]
LAW = Law(completed([Line(**line) for line in LINES]), 2, 3, (1e7, 1e8, 1e9), True, 40.0)


def random_record(seed, samples=12):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(samples, 3)) * [170, 110, 80] + rng.normal(size=3) * 50


def random_lines(rng):
    ks = rng.choice(np.linspace(-1, 1, 9), size=rng.integers(1, 10), replace=False)
    return [
        {
            "k": k,
            "stress": rng.uniform(240, 340) / np.sqrt(1 - k + k * k),
            "cycles": 1e6,
            "m": rng.uniform(3, 14),
            "ratio": rng.choice([-1, -1, 0, 0.1, -0.5]),
        }
        for k in ks
    ]


@pytest.mark.parametrize("seed", range(18))
def test_kernel_agrees_with_plain_integration(seed):
    rng = np.random.default_rng(seed)
    samples, lines = random_record(seed, samples=int(rng.integers(5, 9))), random_lines(rng)
    settings = {
        "interpolation": INTERPOLATIONS[seed % 3],
        "repeat": bool(seed % 4),
        "mean_stress": "swt" if seed % 5 else "none",
        "f_c": rng.uniform(1, 10),
        "f_tau": rng.uniform(1, 5),
        **[{}, {"n_r": 3e6, "n_c": 1e7, "n_tau": 1e8}, {"n_r": 1e7, "mode": "breaking"}][seed // 6],
    }
    damage, ratios = plain_idd(samples, lines, 6000, **settings)
    result = idd(components(samples), lines, **settings)
    assert result.damage == pytest.approx(damage, rel=1e-3, abs=0)
    assert [result.t_r, result.t_c, result.t_tau] == pytest.approx(ratios, abs=5e-4)


@pytest.mark.parametrize("miss", [30, 3, 0.3, 0.03, 0])
def test_one_long_segment_that_grazes_the_equibiaxial_axis(miss):
    samples = np.array([[380.0, 260, miss], [250, 390, miss]])
    damage, _ = plain_idd(samples, LINES, 100_000, mean_stress="none", repeat=False, f_tau=10)
    path = LoadPath(tuple(samples.T), repeat=False)
    assert integrate(path, Law(LAW.lines, 2, 10)).damage == pytest.approx(damage, rel=1e-3, abs=0)


@pytest.mark.parametrize("m", [0.6, 1, 1.5, 3, 8, 60])
@pytest.mark.parametrize("mean", [0, 120])
def test_two_samples_return_the_line_with_swt(m, mean):
    result = idd({"sigma_x": [mean + 310, mean - 310]}, [{**TENSION, "m": m}])
    assert result.life == pytest.approx(1e6 * (300 / np.sqrt(310 * (310 + mean))) ** m, rel=1e-3)


@pytest.mark.parametrize("mean_stress", ["swt", "none"])
@pytest.mark.parametrize("ratio", [-2, -1, -0.4, 0, 0.1, 0.7])
@pytest.mark.parametrize("k", [-1, -0.3, 0, 0.5, 1])
def test_every_line_is_reproduced_at_its_own_ratio(k, ratio, mean_stress):
    line = {"k": k, "stress": 260, "cycles": 2e5, "m": 6, "ratio": ratio}
    others = [other for other in LINES if other["k"] != k]
    stress = np.array([280, 280 * ratio])
    history = {"sigma_x": stress, "sigma_y": k * stress}
    result = idd(history, [line, *others], mean_stress=mean_stress)
    assert result.life == pytest.approx(2e5 * (260 / 280) ** 6, rel=1e-3)


def test_one_line_gives_von_mises_in_every_direction():
    x, y, t = 210, -80, 95
    mises = np.sqrt(x * x - x * y + y * y + 3 * t * t)
    result = idd({"sigma_x": x * SIN, "sigma_y": y * SIN, "tau_xy": t * SIN}, [TENSION])
    assert result.life == pytest.approx(1e6 * (300 / mises) ** 8, rel=1e-3)


@pytest.mark.parametrize("interpolation", INTERPOLATIONS)
@pytest.mark.parametrize("mode", ["smooth", "breaking"])
def test_at_the_fatigue_limit_and_just_above(mode, interpolation):
    settings = {"n_r": 1e6, "mode": mode, "interpolation": interpolation}
    assert idd({"sigma_x": 300 * SIN}, **settings).life == np.inf
    damage = (1.001**8 - (mode == "smooth")) / 1e6
    assert idd({"sigma_x": 300.3 * SIN}, **settings).damage == pytest.approx(
        damage, rel=1e-3, abs=0
    )


@pytest.mark.parametrize("interpolation", INTERPOLATIONS)
def test_turning_the_axes_or_reversing_time_changes_nothing(interpolation):
    samples = random_record(1)
    x, y, t = samples.T
    cos, sin = np.cos(2 * 0.4), np.sin(2 * 0.4)
    c, a = (x + y) / 2, (x - y) / 2
    turned = np.column_stack([c + a * cos + t * sin, c - a * cos - t * sin, t * cos - a * sin])
    settings = {"interpolation": interpolation, "n_r": 1e7, "mode": "breaking"}
    original = idd(components(samples), **settings)
    for same in (turned, samples[::-1]):
        result = idd(components(same), **settings)
        assert result.life == pytest.approx(original.life, rel=1e-5)
        assert result.t_tau == pytest.approx(original.t_tau, rel=1e-4)


def test_inserting_samples_on_the_straight_path_changes_nothing():
    samples = random_record(2)
    places = np.sort(np.append(np.arange(12), np.random.default_rng(0).uniform(0, 11, 40_000)))
    dense = np.column_stack([np.interp(places, np.arange(12), values) for values in samples.T])
    settings = {"static_level": [30, -10, 20], "n_r": 1e7, "mode": "breaking"}
    sparse_life = idd(components(samples), **settings).life
    assert idd(components(dense), **settings).life == pytest.approx(sparse_life, rel=1e-5)


@pytest.mark.parametrize("repeat", [True, False])
@pytest.mark.parametrize("interpolation", INTERPOLATIONS)
def test_chunks_equal_the_whole(interpolation, repeat):
    path = LoadPath(tuple(random_record(3, 300).T), interpolation, repeat)
    whole, chunked = integrate(path, LAW), integrate(path, LAW, chunk_pieces=37)
    assert chunked.damage == pytest.approx(whole.damage, rel=1e-9, abs=0)
    assert chunked.lengths == pytest.approx(whole.lengths, rel=1e-9)


def test_a_record_in_pieces_equals_the_whole():
    samples = random_record(4, 60)
    settings = {"static_level": [20, 0, 5], "repeat": False, "n_r": 1e7, "mode": "breaking"}
    whole, *pieces = (
        idd(components(part), **settings).damage for part in (samples, samples[:26], samples[25:])
    )
    assert sum(pieces) == pytest.approx(whole, rel=1e-6, abs=0)
