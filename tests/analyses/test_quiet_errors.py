"""Answers that look sound and are not must get their notice, and sound ones none."""

import math

import numpy as np
import pytest

import lifegui
from tests.support import COS, SIN, TENSION, TORSION, codes, components, idd, rainflow, smooth_noise

DENSE = np.sin(np.arange(20_000) * np.pi / 1000)
Z_99 = 2.32635
DENOISE = {"clean": [{"step": "denoise"}]}


def noise(deviation, count, seed=0):
    return np.random.default_rng(seed).normal(0, deviation, count)


def test_the_other_lives_are_held_against_the_life_at_survival():
    material, design = {"delta_f": 0.7, "knee": 1e6}, {"survival": 0.99}
    pressed = lifegui.run(rainflow(280 * SIN - 100, material, miner="cutoff", **design))
    assert (pressed.life_at_survival, codes(pressed)) == (math.inf, ["compression"])
    noisy = {"sigma_x": 280 * DENSE + noise(1.5, 20_000)}
    result = idd(noisy, material=material, mode="breaking", n_r=1e6, **design)
    assert (result.life, "noise" in codes(result)) == (math.inf, True)


@pytest.mark.parametrize(
    ("heading", "roles"),
    [
        ("Bending [Nm],Torque [Nm]", {"bending": 1, "section": {"diameter": 20}}),
        ("Bending [Nm],Torque [Nm]", {"bending": 2, "torque": 1, "section": {"diameter": 20}}),
        ("Bending [MPa],Torsion [MPa]", {"tau_xy": 2}),
        ("sigma_x,tau_yz", {"sigma_x": 1}),
    ],
)
def test_a_load_that_is_dropped_or_swapped(write, heading, roles):
    path = write("a.csv", f"{heading}\n150.0,200.0\n-150.0,-200.0\n")
    assert "role" in codes(idd({"file": path, **roles}))


@pytest.mark.parametrize(
    ("peak", "is_load"),
    [([500], False), ([500, 480], False), ([300, 500, 300], True), ([250, 480, 480, 250], True)],
)
def test_a_peak_of_three_samples_is_no_spike(peak, is_load):
    values = np.tile(100 * np.sin(np.arange(64) * np.pi / 32), 50)
    values[1000 : 1000 + len(peak)] = peak
    result = lifegui.run(rainflow({"sigma_x": values, "clean": [{"step": "spikes"}]}))
    assert ("cleaning" in codes(result)) == is_load


def test_tension_between_two_lines_does_not_jump_with_a_trace_of_shear():
    material = {"sn": [TENSION | {"k": -1, "stress": 150}, TENSION | {"k": 0.5, "stress": 380}]}
    loads = {"sigma_x": 300 * SIN}, {"sigma_x": 300 * SIN, "tau_xy": 0.01 * COS}
    plain, traced = (lifegui.run(rainflow(load, material)).life for load in loads)
    assert plain == pytest.approx(traced, rel=1e-3)


def test_design_figures_are_held_against_the_material():
    strong = {"ultimate": 500}
    assert codes(idd({"sigma_x": 100 * SIN}, material=strong, target_life=5000)) == ["strength"]
    assert codes(idd({"sigma_x": 100 * SIN}, material=strong, target_life=1e6)) == []
    assert codes(idd({"sigma_x": 600 * SIN}, material={"delta_f": 0.7}, survival=0.999)) == [
        "range"
    ]
    spec = {"history": {"steps": [[1, 100, 550]]}, "material": {"name": "316H", **strong}}
    assert "strength" in codes(
        lifegui.run(spec | {"analysis": "creep", "settings": {"wanted_time": 1}})
    )


def test_a_rupture_time_that_no_test_has_lasted():
    spec = {"history": {"steps": [[8000, 60, 480]]}, "material": {"name": "316H"}}
    assert "range" in codes(lifegui.run(spec | {"analysis": "creep"}))


@pytest.mark.parametrize(
    "values",
    [
        np.append(300 * DENSE + noise(1.5, 20_000), noise(0.3, 40_000)),
        np.repeat(300 * DENSE[::2] + noise(1.5, 10_000), 2),
    ],
    ids=["a long quiet idle", "each value held twice"],
)
def test_noise_is_found_and_removed(values):
    assert "noise" in codes(idd({"sigma_x": values}, static_level="centre"))
    cleaned = idd({"sigma_x": values, **DENOISE}, static_level="centre")
    assert (cleaned.life, "spike" in codes(cleaned)) == (pytest.approx(1e5, rel=0.1), False)


def test_the_flicker_of_a_dead_channel_is_no_spike():
    for seed in range(4):
        history = {"sigma_x": 300 * DENSE[::10], "tau_xy": noise(0.3, 2000, seed).round()}
        assert "spike" not in codes(idd(history))


@pytest.mark.parametrize("trace", [0, 0.01])
def test_the_limit_falls_by_its_own_scatter_whatever_the_other_lines(trace):
    load = {"sigma_x": 300 * SIN, "tau_xy": trace * COS}
    lines, material = [TENSION, TORSION | {"m": 20}], {"delta_f": 0.7, "limit_scatter": 0.15}
    design = {"survival": 0.99, "target_life": 1e15}
    counted = rainflow(load, material | {"sn": lines}, miner="cutoff", knee=1e6, **design)
    for result in (
        lifegui.run(counted),
        idd(load, lines, material, mode="breaking", n_r=1e6, **design),
    ):
        assert result.load_factor_at_survival == pytest.approx(math.exp(-Z_99 * 0.15), rel=5e-3)


def test_a_hot_hold_with_creep_turned_off():
    cycle = {"strain": [-0.003, 0.003], "temperature": [200, 600], "period": 120, "hold_high": 3600}
    spec = {"analysis": "tmf", "history": {"cycle": cycle}, "settings": {"creep": "none"}}
    assert "hold" in codes(lifegui.run(spec | {"material": {"name": "Illustrative hot steel"}}))


def test_a_level_that_moves_across_the_counted_axis():
    shear = np.append(np.tile(150 * SIN, 100), np.tile(90 * SIN, 2000))
    steady = np.append(np.full(3200, 250.0), np.zeros(64_000))
    assert "static_level" in codes(lifegui.run(rainflow({"sigma_x": steady, "tau_xy": shear})))
    assert codes(lifegui.run(rainflow(components(smooth_noise(20_000).T / 2)))) == []


def test_a_load_factor_at_a_fatigue_limit_meets_the_target():
    limit = {"mode": "breaking", "n_r": 1e6, "target_life": 2e6}
    for amplitude in (250, 295, 330):
        factor = idd({"sigma_x": amplitude * SIN}, **limit).load_factor
        assert idd({"sigma_x": factor * amplitude * SIN}, **limit).meets_target
