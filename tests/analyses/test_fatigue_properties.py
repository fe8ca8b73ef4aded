"""What must hold for every fatigue method, on seeded random records."""

import numpy as np
import pytest

import lifegui
from tests.support import LINES, SIN, components, smooth_noise, warns

METHODS = {
    "idd": ("idd", {}),
    "idd, centre and Walker": ("idd", {"static_level": "centre", "mean_stress": "walker"}),
    "idd, breaking": ("idd", {"static_level": "centre", "mode": "breaking", "n_r": 1e7}),
    "auto": ("rainflow", {"compression": "none"}),
    "auto, half and Haibach": (
        "rainflow",
        {"compression": "none", "residue": "half", "miner": "haibach"},
    ),
    **{
        signal: ("rainflow", {"equivalent": signal})
        for signal in (
            "projection",
            "findley",
            "critical_plane",
            "signed_mises",
            "abs_max_principal",
        )
    },
}
each_method = pytest.mark.parametrize("method", METHODS)
each_seed = pytest.mark.parametrize("seed", range(3))


def run(method, samples, lines=LINES, **changes):
    analysis, settings = METHODS[method]
    material = {"sn": lines, "walker_gamma": 0.65, "ultimate": 2000}
    spec = {"analysis": analysis, "history": components(samples), "material": material}
    return lifegui.run(spec | {"settings": settings | changes})


def life(method, samples):
    return run(method, samples).life


def same(method, expected):
    """Planes are refined to 1 %."""
    return pytest.approx(expected, rel=0.01 if method in ("findley", "critical_plane") else 1e-3)


def record(seed):
    level = np.random.default_rng(seed).uniform(-80, 80, 3)
    return smooth_noise(300, band=0.3, seed=seed).T * [1, 0.5, 0.6] + level


def turned(samples, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, -sin], [sin, cos]])
    tensors = turn @ samples[:, [[0, 2], [2, 1]]] @ turn.T
    return tensors[:, [0, 1, 0], [0, 1, 1]]


@each_method
@each_seed
def test_turning_the_axes_changes_nothing(method, seed):
    for samples in (record(seed), record(seed) * [1, 0, 0]):
        assert life(method, turned(samples, 17 + 31 * seed)) == same(method, life(method, samples))


@each_method
@each_seed
def test_reversing_time_changes_nothing(method, seed):
    assert life(method, record(seed)[::-1]) == pytest.approx(life(method, record(seed)), rel=1e-3)


@each_method
@each_seed
def test_a_trace_of_another_component_changes_nothing(method, seed):
    uniaxial, trace = record(seed) * [1, 0, 0], record(seed + 9) * [0, 1e-5, 1e-5]
    assert life(method, uniaxial + trace) == same(method, life(method, uniaxial))


@each_method
@each_seed
def test_more_load_never_lasts_longer(method, seed):
    lives = [life(method, record(seed) * scale) for scale in (0.5, 0.8, 0.81, 1, 1.3)]
    assert lives == sorted(lives, reverse=True)


def test_a_path_with_no_preferred_axes_can_be_turned():
    square = np.array([[0, 0, 1], [1, -1, 0], [0, 0, -1], [-1, 1, 0]]) * 200.0
    assert life("projection", turned(square, 11)) == same("projection", life("projection", square))


@each_method
@pytest.mark.parametrize("rule", ["swt", "walker", "goodman", "none"])
@pytest.mark.parametrize("ratio", [-3, -1, 0.1, 0.5])
def test_a_line_returns_its_own_test_point(method, rule, ratio):
    # IDD has no Goodman, and its border with no correction is that of a reversed load.
    if (method.startswith("idd") and rule == "goodman") or (method, rule) == (
        "idd, breaking",
        "none",
    ):
        rule = "swt"
    lines = [
        {**line, "stress": line["stress"] * (2 / (1 - ratio)) ** 0.5, "ratio": ratio}
        for line in LINES
    ]
    # The plain signals know only the tension line, and half cycles need a closed record.
    knows_torsion = method.startswith(("idd", "auto")) or method in ("projection", "findley")
    for line, direction in list(zip(lines, ([1, 0, 0], [0, 0, 1]), strict=True))[
        : 1 + knows_torsion
    ]:
        wave = line["stress"] * ((1 + ratio) + (1 - ratio) * np.roll(SIN, -8)) / 2
        samples = np.outer(np.append(wave, wave[0]) if "half" in method else wave, direction)
        result = run(method, samples, lines, mean_stress=rule)
        assert result.life == same(method, 1e6) or warns(result, "Findley cannot follow both")
