import numpy as np
import pytest

from lifegui import InputError, lfile
from lifegui.analyses.idd import compute
from lifegui.mechanics import progress
from tests.benchmarks import sweep_errors
from tests.mechanics.plain_idd import plain_idd
from tests.support import LINES, components, idd, smooth_noise

SAMPLES = 4500
NOISE, COARSE = smooth_noise(SAMPLES).T, smooth_noise(4 * SAMPLES).T[::4]
WAVE = np.arange(SAMPLES) * 2 * np.pi / 40
RECORDS = {
    "noise": NOISE,
    "with a static level": NOISE + np.array([150, -40, 60]),
    "uniaxial": NOISE * [1, 0, 0],
    "torsion": NOISE * [0, 0, 1],
    "nearly equibiaxial": NOISE @ [[1, 1, 0], [0.02, 0, 0], [0, 0, 0.02]],
    "periodic": np.column_stack([200 * np.sin(WAVE), 150 * np.cos(WAVE), 50 * np.sin(2 * WAVE)]),
    "one spike": NOISE + 900 * (np.arange(SAMPLES) == 777)[:, None],
    "tiny": NOISE * 1e-5,
    "huge": NOISE * 1e3,
}


@pytest.fixture(autouse=True)
def swept(monkeypatch):
    """Records this short would be drawn in finer steps, and so be integrated adaptively."""
    monkeypatch.setattr("lifegui.mechanics.idd.path._STEPS_WANTED", 1)


def inputs_of(samples):
    return lfile.load(
        {"analysis": "idd", "history": components(samples), "material": {"sn": LINES}}
    )


@pytest.mark.parametrize("name", RECORDS)
@pytest.mark.parametrize("settings", [{}, {"f_c": 10, "f_tau": 0}])
def test_a_long_record_agrees_with_plain_integration(name, settings):
    steps = 400 if name == "one spike" else 40
    damage, ratios = plain_idd(RECORDS[name], LINES, steps, **settings)
    result = idd(components(RECORDS[name]), **settings)
    assert result.damage == pytest.approx(damage, rel=1e-3, abs=0)
    assert (result.t_r, result.t_c, result.t_tau) == pytest.approx(ratios, abs=2e-3)


STEPPED = NOISE + np.where(np.arange(SAMPLES)[:, None] // 700 % 2, [150, 0, -80], 0)
PATHS = {
    "coarse": (COARSE, {}),
    "steps": (STEPPED, {}),
    "dwells": (np.repeat(NOISE[:900], 5, axis=0), {}),
    "spline": (COARSE, {"interpolation": "spline"}),
    "open spline": (STEPPED, {"interpolation": "spline", "repeat": False}),
    "smooth": (NOISE, {"n_r": 1e7}),
    "breaking": (NOISE, {"n_r": 1e7, "mode": "breaking"}),
    "three zero areas": (NOISE, {"n_r": 1e7, "n_c": 1e9, "n_tau": 1e6}),
}


@pytest.mark.parametrize("name", PATHS)
def test_every_kind_of_path_agrees_with_plain_integration(name):
    samples, settings = PATHS[name]
    damage, ratios = plain_idd(samples, LINES, 150, **settings)
    result = idd(components(samples), **settings)
    assert result.damage == pytest.approx(damage, rel=1e-3, abs=0)
    assert (result.t_r, result.t_c, result.t_tau) == pytest.approx(ratios, abs=5e-3)


@pytest.mark.parametrize("settings", [{}, {"n_r": 1e7}, {"n_r": 1e7, "mode": "breaking"}])
def test_a_long_record_at_its_load_factor_lasts_the_target(settings):
    factor = idd(components(NOISE), target_life=3e5, **settings).load_factor
    assert idd(components(NOISE * factor), **settings).life == pytest.approx(3e5, rel=2e-3)


def test_a_term_that_is_only_rounding_is_not_chased():
    """On a ray, the path does not circle, so a small zero area for circling changes nothing."""
    ray = components(NOISE[:300, :1] * [1, 0.3, 0.4])
    settings = {"n_r": 1e6, "f_tau": 0, "mean_stress": "none"}
    assert idd(ray, n_c=1e12, **settings).damage == pytest.approx(idd(ray, **settings).damage)


def test_the_damage_does_not_depend_on_the_threads(monkeypatch):
    history, damages = components(smooth_noise(700_000).T), set()
    for threads in (1, 2, 5):
        monkeypatch.setattr(progress.os, "cpu_count", lambda threads=threads: threads)
        damages.add(idd(history).damage)
    assert len(damages) == 1


def test_a_record_too_long_to_keep_its_steps_is_still_drawn(monkeypatch):
    monkeypatch.setattr(compute, "MOST_KEPT_SEGMENTS", 1000)
    result = (inputs := inputs_of(NOISE)).run()
    assert not len(result.curves["delta_damage"])
    assert compute.redraw(inputs, result).damage[-1] == pytest.approx(result.damage)


@pytest.mark.parametrize("gap", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("row", [0, 1 << 15, 777_777, (1 << 20) - 1])
def test_a_gap_in_a_very_long_record_is_refused(gap, row):
    shear = np.zeros(1 << 20)
    shear[row] = gap
    with pytest.raises(InputError, match=rf"\b{row + 1}: tau_xy is missing"):
        idd({"sigma_x": np.ones(1 << 20), "tau_xy": shear})


@pytest.mark.parametrize("case", [*range(30), 1459, 1906])  # past the origin; a trace of movement
def test_the_sweep_agrees_with_the_adaptive_rule(case):
    damage, ratio = sweep_errors.errors(case)
    assert damage < 1e-3 and ratio < 0.01
