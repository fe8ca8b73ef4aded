import numpy as np
import pytest

from lifegui import lfile
from lifegui.analyses.idd import compute
from lifegui.analyses.idd.problem import pose
from lifegui.mechanics import progress
from lifegui.mechanics.idd.quick import quick_damage
from tests.mechanics.plain_idd import plain_idd
from tests.support import LINES, components, idd, smooth_noise

SAMPLES = 20_000
NOISE = smooth_noise(SAMPLES).T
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


def test_only_a_dense_record_goes_the_quick_way():
    dense, coarse = (pose(inputs_of(samples)) for samples in (NOISE, NOISE[::4]))
    assert quick_damage(dense.path, dense.law, 0, 4500) is not None
    assert quick_damage(coarse.path, coarse.law, 0, 4500) is None


def test_the_damage_does_not_depend_on_the_threads(monkeypatch):
    history, damages = components(smooth_noise(300_000).T), set()
    for threads in (1, 2, 5):
        monkeypatch.setattr(progress.os, "cpu_count", lambda threads=threads: threads)
        damages.add(idd(history).damage)
    assert len(damages) == 1


def test_a_record_too_long_to_keep_its_steps_is_still_drawn(monkeypatch):
    monkeypatch.setattr(compute, "MOST_KEPT_SEGMENTS", 1000)
    result = (inputs := inputs_of(NOISE)).run()
    assert not len(result.curves["delta_damage"])
    assert compute.redraw(inputs, result).damage[-1] == pytest.approx(result.damage)
