import numpy as np
import pytest

import lifegui
from tests.support import COS, FIVE_SAMPLES, SIN, THETA, codes, components, rainflow, text_of

BOX = {"sigma_x": [250, -250, -250, 250], "tau_xy": [120, 120, -120, -120]}


def run(history, **settings):
    return lifegui.run(rainflow(history, {"walker_gamma": 0.6, "ultimate": 600}, **settings))


@pytest.mark.parametrize(
    ("history", "by_swt", "by_walker"),
    [
        ({"tau_xy": 220 * SIN}, 199_361, None),
        ({"sigma_x": 250 * SIN, "tau_xy": 140 * SIN}, 378_986, None),
        ({"sigma_x": 250 * SIN, "tau_xy": 140 * COS}, 378_986, None),
        ({"sigma_x": 150 + 250 * SIN}, 656_100, 955_578),
        ({"sigma_x": 100 + 250 * SIN, "tau_xy": 140 * COS}, 79_440, 108_714),
        ({"sigma_x": 200 * SIN, "tau_xy": 110 * np.sin(2 * THETA)}, 2_411_125, None),
        (BOX, 672_500, None),
        (components(FIVE_SAMPLES), 763_303, 1_372_814),
    ],
)
def test_check_values(history, by_swt, by_walker):
    result = run(history, equivalent="projection")
    assert result.life == pytest.approx(by_swt, rel=1e-3)
    assert result.curves["damage"].sum() == pytest.approx(result.damage)
    assert result.curves["count"].sum() == result.cycles
    walker = run(history, equivalent="projection", mean_stress="walker")
    assert walker.life == pytest.approx(by_walker or by_swt, rel=1e-3)


@pytest.mark.parametrize("shear", [SIN, COS])
def test_a_knee_acts_on_the_combined_life(shear):
    history = {"sigma_x": 250 * SIN, "tau_xy": 140 * shear}
    assert run(history, miner="cutoff", knee=1e6).life == pytest.approx(378_986, rel=1e-3)
    assert run(history, miner="cutoff", knee=3e5).life == np.inf


def test_auto_is_projection_for_a_multiaxial_record():
    assert run(BOX).equivalent == "projection"
    assert run({"sigma_y": SIN}).equivalent == "stress"


def test_goodman_reports_a_static_failure():
    result = run({"sigma_x": 650 + 50 * SIN, "tau_xy": 30 * COS}, mean_stress="goodman")
    assert (result.static_failure, result.life) == (True, 0)


@pytest.mark.parametrize("equivalent", ["auto", "signed_mises", "critical_plane", "findley"])
def test_credit_for_compression_is_named_and_can_be_refused(equivalent):
    history, reversed_life = {"sigma_x": -150 + 350 * SIN}, 1e6 * (300 / 350) ** 8
    credited = run(history, equivalent=equivalent)
    assert credited.life > 1.5 * reversed_life
    assert "2.91" in text_of(credited, "compression")
    refused = run(history, equivalent=equivalent, compression="none")
    assert (refused.life, codes(refused)) == (pytest.approx(reversed_life, rel=0.01), [])


def test_credit_is_the_default():
    assert run({"sigma_x": -150 + 350 * SIN}).life == pytest.approx(1e6 * 300**8 / (350 * 200) ** 4)
