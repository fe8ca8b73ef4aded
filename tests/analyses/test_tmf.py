import numpy as np
import pytest
from scipy.optimize import brentq

import lifegui
from lifegui import lfile
from tests.support import warns

COLD = {"temperature": 20, "E": 200000, "K": 1000, "n": 0.15}
HOT = {"temperature": 600, "E": 150000, "K": 450, "n": 0.10}
STEEL = {"cyclic": [COLD, HOT]}
MAN_TEN = {
    "cyclic": [{"temperature": 20, "E": 203000, "K": 1200.6, "n": 0.2}],
    "strain_life": [{"temperature": 20, "sigma_f": 915, "b": -0.095, "eps_f": 0.26, "c": -0.47}],
}
CREEPING = {
    "cyclic": [COLD, HOT],
    "strain_life": [
        {"temperature": 20, "sigma_f": 900, "b": -0.09, "eps_f": 0.5, "c": -0.6},
        {"temperature": 600, "sigma_f": 420, "b": -0.06, "eps_f": 0.5, "c": -0.6},
    ],
    "larson_miller": {"C": 20, "coefficients": [33000, -6000]},
}
W = np.array([0, 1, 0, -1, 0.0])


def spec(history, material=STEEL, **settings):
    return {"analysis": "tmf", "history": history, "material": material, "settings": settings}


def tmf(*arguments, **settings):
    return lifegui.run(spec(*arguments, **settings))


def stresses(history, **settings):
    inputs = lfile.load(spec(history, passes=1, **settings))
    return inputs.kind.series(inputs, inputs.run())["stress"]


def curve(strain, row=COLD):
    return brentq(lambda s: s / row["E"] + (s / row["K"]) ** (1 / row["n"]) - strain, 0, 2000)


@pytest.mark.parametrize(
    ("temperature", "expected"),
    [
        (20 + 0 * W, (363.78, -363.78)),
        (400 + 200 * W, (236.66, -335.06)),
        (400 - 200 * W, (335.06, -236.66)),
    ],
)
def test_strain_control_check_values(temperature, expected):
    result = tmf({"strain": 0.003 * W, "temperature": temperature})
    assert (result.stress_max, result.stress_min) == pytest.approx(expected, rel=5e-3)
    assert not warns(result, "settled")


def test_stress_control_check_value():
    result = tmf({"stress": 250 * W, "temperature": 400 - 200 * W}, control="stress")
    assert (result.strain_max, result.strain_min) == pytest.approx((0.001489, -0.004467), rel=5e-3)


def test_cooling_at_a_fixed_strain():
    history = {"strain": [0, 0.004, 0.001, 0.001], "temperature": [600, 600, 600, 20]}
    assert stresses(history) == pytest.approx([0, 245.77, -140.54, -48.73], rel=5e-3)


def test_man_ten():
    result = tmf({"strain": 0.004 * W}, MAN_TEN)
    assert (result.stress_max, result.life) == pytest.approx((354.76, 11_690), rel=5e-3)
    notch = tmf({"stress": 600 * W}, MAN_TEN, control="neuber")
    assert (notch.stress_max, notch.strain_min) == pytest.approx((373.40, -0.004749), rel=5e-3)


def test_neubers_rule_holds_at_the_tips_and_for_the_range():
    result = tmf({"stress": [700, -200]}, MAN_TEN, control="neuber")
    assert result.stress_max * result.strain_max == pytest.approx(700**2 / 203000, rel=1e-3)
    strain_range = result.strain_max - result.strain_min
    assert result.stress_range * strain_range == pytest.approx(900**2 / 203000, rel=1e-3)


def test_masing_doubling_and_memory():
    tip = curve(0.006)
    inner = tip - 2 * curve(0.004)
    expected = [tip, inner, inner + 2 * curve(0.002), inner, tip - 2 * curve(0.005), curve(0.008)]
    history = {"strain": [0.006, -0.002, 0.002, -0.002, -0.004, 0.008]}
    assert stresses(history, temperature=20) == pytest.approx(expected, abs=1e-3 * tip)


def test_plastic_range_and_energy_of_a_masing_loop():
    result = tmf({"strain": 0.005 * W}, temperature=20)
    plastic = 2 * (0.005 - curve(0.005) / 200000)
    assert result.plastic_strain_range == pytest.approx(plastic, rel=1e-3)
    assert result.energy == pytest.approx(0.85 / 1.15 * 2 * curve(0.005) * plastic, rel=2e-3)


@pytest.mark.parametrize("mean_stress", ["swt", "morrow"])
@pytest.mark.parametrize("cycles", [300, 2e4, 5e6])
def test_the_strain_life_equation_comes_back(cycles, mean_stress):
    row = CREEPING["strain_life"][0]
    material = {"cyclic": [{**COLD, "K": 900 / 0.5**0.15}], "strain_life": [row]}  # compatible
    amplitude = 900 / 200000 * (2 * cycles) ** -0.09 + 0.5 * (2 * cycles) ** -0.6
    result = tmf({"strain": amplitude * np.tile(W, 4)}, material, mean_stress=mean_stress)
    assert result.life == pytest.approx(cycles / 4, rel=2e-3)


def plain_prandtl(strain, temperature, segments=500, steps=150):
    """Eqs. 8 and 9 with evenly spaced yield strains and very small steps."""
    q = np.linspace(0, np.abs(strain).max(), segments + 1)
    sigma, state, output = np.linspace(0, 900, 3000), np.zeros(segments), []
    places = np.arange((len(strain) - 1) * steps + 1) / steps
    for e, t in zip(
        *(np.interp(places, np.arange(len(strain)), v) for v in (strain, temperature)), strict=True
    ):
        modulus, k, n = (np.interp(t, [20, 600], [COLD[key], HOT[key]]) for key in "EKn")
        backbone = np.interp(q, sigma / modulus + (sigma / k) ** (1 / n), sigma)
        for _ in range(3):  # second differences need the curve to full precision
            plastic = (backbone[1:] / k) ** (1 / n)
            backbone[1:] -= (backbone[1:] / modulus + plastic - q[1:]) / (
                1 / modulus + plastic / n / backbone[1:]
            )
        alpha = np.diff(np.diff(backbone) / q[1], prepend=0)
        state = np.clip(
            state, alpha * e - np.abs(alpha) * q[:-1], alpha * e + np.abs(alpha) * q[:-1]
        )
        output.append(state.sum())
    return np.array(output[::steps])


@pytest.mark.parametrize("seed", range(4))
def test_random_histories_agree_with_a_plain_operator(seed):
    rng = np.random.default_rng(seed)
    strain, temperature = rng.normal(0, 0.002 * (1 + seed), 14), rng.uniform(20, 600, 14)
    expected = plain_prandtl(strain, temperature)
    computed = stresses({"strain": strain, "temperature": temperature})
    assert computed == pytest.approx(expected, abs=5e-3 * np.abs(expected).max())


def test_corners_equal_a_dense_record_of_more_than_one_chunk():
    corners = {
        "time": np.arange(5) / 100,
        "strain": 0.003 * W,
        "temperature": 400 + 200 * np.roll(W[:4], 1)[[0, 1, 2, 3, 0]],
    }
    dense = {role: np.interp(np.linspace(0, 4, 40_001), range(5), v) for role, v in corners.items()}
    sparse, full = (
        tmf(h | {"time": {"values": h["time"], "unit": "h"}}, CREEPING) for h in (corners, dense)
    )
    for key in ("stress_max", "stress_min", "energy", "fatigue_damage", "creep_damage"):
        assert sparse.values[key] == pytest.approx(full.values[key], rel=5e-3)


@pytest.mark.parametrize(("creep", "holds"), [("tension", 1), ("both", 2)])
def test_creep_of_a_hold_meets_fatigue_on_the_envelope(creep, holds):
    cycle = {"temperature": [600, 600], "period": 1e-6, "hold_high": 36, "hold_low": 36}
    result = tmf(
        {"cycle": cycle}, CREEPING | {"envelope": [[0, 1], [0.3, 0.3], [1, 0]]}, creep=creep
    )
    rupture = 10 ** ((33000 - 6000 * np.log10(curve(0.003, HOT))) / 873.15 - 20)
    assert result.creep_damage == pytest.approx(holds * 0.01 / rupture, rel=2e-3)
    small, large = sorted([result.creep_damage, result.fatigue_damage])
    assert 1 / result.life == pytest.approx(large + small * 7 / 3)
    assert warns(result, "relaxation")


def test_a_cycle_takes_the_constants_of_its_highest_temperature():
    result = tmf({"cycle": {"phase": 90}}, CREEPING, creep="none")
    reversals = 2 * result.life
    expected = 420**2 * reversals**-0.12 + 420 * 0.5 * 150000 * reversals**-0.66
    assert result.stress_max * 0.003 * 150000 == pytest.approx(expected, rel=1e-6)


def test_thermal_strain_is_taken_off():
    material = STEEL | {"expansion": [{"temperature": 20, "alpha": 15e-6}]}
    result = tmf({"strain": 0 * W, "temperature": 400 - 200 * W}, material, total_strain=True)
    assert (result.stress_max, result.stress_min) == pytest.approx((335.06, -236.66), rel=5e-3)


def test_the_reversal_filter_deviates_only_when_the_temperature_varies():
    isothermal = tmf({"cycle": {"shape": "sine", "temperature": [300, 300]}}, reversal_filter=True)
    history = {"strain": [0.003, 0.0029, 0.0028, -0.001], "temperature": [20, 600, 20, 20]}
    heated = tmf(history, reversal_filter=True, gate=5)
    unheated = curve(0.003) - 2 * curve(0.002)  # the filter never sees the heating
    full = plain_prandtl(np.tile(history["strain"], 3), np.tile(history["temperature"], 3))
    assert isothermal.filter_stress == pytest.approx(0, abs=1e-9)
    assert heated.stress_min == pytest.approx(unheated, rel=1e-3)
    assert heated.filter_stress == pytest.approx(abs(full[-1] - unheated), abs=1.8)


def test_a_measured_loop_gives_the_rms_difference():
    measured = curve(0.003) * np.array([1, -1]) + [3, -4]
    result = tmf({"strain": [0.003, -0.003], "stress": measured}, temperature=20)
    assert result.rms_stress == pytest.approx(12.5**0.5, abs=0.01)


def test_what_is_missing_or_doubtful_is_said():
    plain = tmf({"cycle": {}}, passes=1)
    assert plain.life is None
    assert "life" not in plain.to_dict()
    assert all(warns(plain, words) for words in ("strain_life", "larson_miller", "settled"))
    assert warns(
        tmf({"strain": 0.001 + 1e-5 * W, "temperature": 310 + 290 * W}), "swings the stress"
    )
    assert not warns(tmf({"cycle": {"shape": "bithermal"}}), "swings the stress")
    assert warns(tmf({"cycle": {"temperature": [20, 700]}}, extrapolate="clamp"), "nearest row")


@pytest.mark.parametrize(
    ("history", "material", "message"),
    [
        ({"strain": 0.003 * W, "temperature": 500 + 200 * W}, STEEL, "700 °C, outside.*clamp"),
        ({"strain": 0.003 * W}, {"cyclic": [{**COLD, "n": 1}]}, "n: must be less than 1"),
        ({"strain": 0.003 * W, "temperature": [20, 30]}, STEEL, "differ in length"),
        ({"strain": 0.3 * W}, MAN_TEN, "per cent or microstrain.*unit"),
        ({"strain": 0.003 * W}, STEEL, "no temperature"),
        ({"stress": 2000 * W}, MAN_TEN, "beyond the cyclic curve"),
        ({"strain": 0.003 * W, "temperature": 400 + W, "time": np.arange(5)}, CREEPING, "no unit"),
    ],
)
def test_bad_input(history, material, message):
    with pytest.raises(lifegui.InputError, match=message):
        tmf(history, material)


def test_the_reversal_filter_does_not_lose_the_hottest_part_of_a_cycle():
    cycle = {"shape": "triangle", "strain": [-0.003, 0.003], "temperature": [200, 600], "phase": 90}
    full, filtered = (tmf({"cycle": cycle}, CREEPING, reversal_filter=on) for on in (False, True))
    assert filtered.life == full.life
