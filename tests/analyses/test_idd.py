import numpy as np
import pytest

import lifegui
from lifegui import lfile
from lifegui.analyses.idd.compute import redraw
from tests.support import (
    COS,
    LINES,
    SIN,
    TENSION,
    idd,
    measured_series,
    reference_file,
    warns,
)

SHAFT = {"sigma_x": 250 * SIN, "tau_xy": 140 * COS}
CHECK_VALUES = [
    ({"sigma_x": 350 * SIN}, {}, 291_357, (1, 0, 0)),
    ({"sigma_x": 350 * SIN}, {"n_r": 2e6}, 341_039, None),
    ({"sigma_x": 350 * SIN}, {"n_r": 2e6, "mode": "breaking"}, 291_357, None),
    ({"tau_xy": 220 * SIN}, {}, 199_361, (1, 0, 0)),
    ({"sigma_x": 250 * SIN, "tau_xy": 140 * SIN}, {}, 378_986, (1, 0, 0)),
    (SHAFT, {}, 306_121, (0.183, 0.594, 0.732)),
    (SHAFT, {"n_r": 1e7}, 431_445, None),
    ({"sigma_x": 280 * SIN, "sigma_y": 280 * COS}, {}, 50_473, (0, 1, 0)),
    ({"sigma_x": 170 * COS, "sigma_y": -170 * COS, "tau_xy": 170 * SIN}, {}, 92_733, (0, 0, 1)),
    ({"sigma_x": 150 + 250 * SIN}, {}, 656_100, None),
    ({"sigma_x": 100 + 250 * SIN, "tau_xy": 140 * COS}, {}, 77_588, None),
    ({"sigma_x": 250 * SIN}, {"sn": [{**TENSION, "ratio": 0.1}]}, 176_319, None),
]
WAVE = np.sin(np.arange(4000) * 2 * np.pi / 40)


@pytest.mark.parametrize(("history", "settings", "life", "ratios"), CHECK_VALUES)
def test_check_values(history, settings, life, ratios):
    result = idd(history, interpolation="trigonometric", **settings)
    assert result.life == pytest.approx(life, rel=1e-3)
    assert result.damage * result.life == pytest.approx(1)
    if ratios:
        assert (result.t_r, result.t_c, result.t_tau) == pytest.approx(ratios, abs=5e-4)


@pytest.mark.parametrize(("mean_stress", "life"), [("swt", 1167.8), ("none", 1038.7)])
def test_sae_transmission_history(mean_stress, life):
    file = reference_file("tests/sae_transmission.txt")
    result = idd({"file": file, "sigma_x": {"column": 1, "scale": 0.5}}, mean_stress=mean_stress)
    assert result.life == pytest.approx(life, rel=1e-3)
    assert not warns(result, "coarse")


def test_measured_ly12cz_lives_are_within_a_factor_of_two():
    result = measured_series("LY12CZ")
    assert result.tests == 15
    assert result.methods["idd"]["within_2"] >= 14


@pytest.mark.parametrize("interpolation", ["linear", "spline", "trigonometric"])
@pytest.mark.parametrize("samples", [[7.1] * 9, [0.0] * 4, [250.0]])
@pytest.mark.parametrize("repeat", [True, False])
def test_a_flat_record_has_infinite_life(samples, interpolation, repeat):
    result = idd({"sigma_x": samples}, interpolation=interpolation, repeat=repeat, target_life=1e6)
    assert (result.damage, result.life, result.load_factor) == (0, np.inf, np.inf)
    assert result.to_dict()["life"] is None


def test_life_in_hours_counts_the_closing_step_of_an_open_record():
    open_record = {"sigma_x": 350 * SIN, "time": {"values": np.arange(32) / 64, "unit": "s"}}
    closed = {"sigma_x": [350, -350, 350], "time": {"values": [0, 0.25, 0.5], "unit": "s"}}
    for history in (open_record, closed):
        assert idd(history, mean_stress="none").life_hours == pytest.approx(
            291_357 * 0.5 / 3600, rel=1e-3
        )


def test_time_without_a_unit_gives_no_hours():
    result = idd({"sigma_x": 350 * SIN, "time": np.arange(32)})
    assert result.life_hours is None
    assert "life_hours" not in result.to_dict()


def test_load_factor_follows_the_line():
    result = idd({"sigma_x": 100 + 350 * SIN}, target_life=1e7)
    assert result.load_factor == pytest.approx(300 * 0.1 ** (1 / 8) / np.sqrt(350 * 450), rel=1e-4)


def test_load_factor_leads_out_of_the_zero_area():
    history = {"sigma_x": 30 + 80 * SIN, "tau_xy": 40 * COS}
    result = idd(history, n_r=1e7, target_life=2e6)
    scaled = {role: values * result.load_factor for role, values in history.items()}
    assert result.life == np.inf
    assert idd(scaled, n_r=1e7).life == pytest.approx(2e6, rel=1e-3)


def test_the_result_says_which_static_level_was_used():
    assert idd({"sigma_x": 150 + 250 * SIN}).static_level == pytest.approx([150, 0, 0])
    assert idd({"sigma_x": 250 * SIN}, static_level=[5, 6, 7]).static_level == [5, 6, 7]
    assert idd({"sigma_x": 250 * SIN}, mean_stress="none").static_level is None


def test_factors_come_from_the_settings_then_the_material():
    spec = {"analysis": "idd", "history": SHAFT, "material": {"sn": LINES, "f_c": 5, "f_tau": 6}}
    result = lifegui.run({**spec, "settings": {"f_tau": 0}})
    assert (result.f_c, result.f_tau) == (5, 0)


@pytest.mark.parametrize(
    ("history", "settings", "words"),
    [
        ({"sigma_x": 800 * SIN}, {}, "under 1,000 cycles"),
        ({"sigma_x": 300 * np.sin(np.arange(600) * 1.1)}, {}, "coarse"),
        ({"sigma_x": 200 * WAVE + np.linspace(0, 100, 4000)}, {}, "drifts"),
        ({"sigma_x": np.append(150 + 200 * WAVE, np.zeros(2000))}, {}, "idle"),
        ({"sigma_x": 200 + 200 * SIN}, {"mean_stress": "none"}, "stress ratio"),
        ({"tau_xy": 150 * SIN}, {"sn": [TENSION]}, "torsion line"),
        ({"sigma_x": [0, 300, -100, 200, -300, 50]}, {"interpolation": "spline"}, "overshoots"),
        ({"sigma_x": np.append(SIN, 0) * 300}, {"interpolation": "trigonometric"}, "repeats"),
        ({"sigma_x": [350, -350, 350]}, {}, "counts twice"),
    ],
)
def test_warnings(history, settings, words):
    assert warns(idd(history, **settings), words)


@pytest.mark.parametrize(
    ("history", "settings"),
    [
        (SHAFT, {}),
        ({"sigma_x": 80 + 250 * WAVE}, {"sn": [TENSION]}),
        ({"sigma_x": [300, -300] * 100}, {"mean_stress": "none"}),
        ({"sigma_x": 150 + 150 * SIN}, {"sn": [{**TENSION, "ratio": 0}], "mean_stress": "none"}),
        ({"sigma_x": 280 * SIN, "sigma_y": 280 * COS}, {"f_c": 4}),
    ],
)
def test_sound_inputs_get_no_warning(history, settings):
    assert idd(history, **settings).warnings == []


def test_a_plate_like_load_gives_the_life_at_f_c_of_ten():
    result = idd({"sigma_x": 280 * SIN, "sigma_y": 280 * COS}, interpolation="trigonometric")
    assert warns(result, "1.009×10⁴")  # all of the damage is f_c's: 50 473 × 2/10


def trajectory_of(history):
    inputs = lfile.load({"analysis": "idd", "history": history, "material": {"sn": LINES}})
    return redraw(inputs, inputs.run())


def test_a_reversed_proportional_load_is_drawn_as_one_straight_line():
    trajectory = trajectory_of({"sigma_x": 240 * SIN, "tau_xy": 160 * SIN})
    assert trajectory.second == pytest.approx(-0.25 * trajectory.first, abs=1e-3)
    assert (trajectory.first.min(), trajectory.first.max()) == pytest.approx((-320, 320))


def test_densities_hold_the_whole_path_and_damage():
    trajectory = trajectory_of({"sigma_x": [350, -350]})
    assert trajectory.length_density.sum() == pytest.approx(4 * 350)
    assert trajectory.damage_density.sum() == pytest.approx(1 / 291_357, rel=1e-3)


def test_the_worst_stretch_holds_the_overload():
    stress = 100 * WAVE
    stress[2000:2040] *= 3
    trajectory = trajectory_of({"sigma_x": stress})
    start, stop = np.divide(trajectory.worst_stretch(50 * trajectory.steps), trajectory.steps)
    assert start < 2010 < 2030 < stop
