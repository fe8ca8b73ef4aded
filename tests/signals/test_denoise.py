import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from lifegui import InputError
from tests.support import codes, components, idd, reference_file, smooth_noise

DENOISE = {"clean": [{"step": "denoise"}]}


def wave(shape, per_cycle, cycles):
    angle = np.arange(round(per_cycle * cycles)) * 2 * np.pi / per_cycle
    triangle, zero = 2 / np.pi * np.arcsin(np.sin(angle)), 0 * angle
    return np.transpose(
        {
            "sine": (300 * np.sin(angle), zero, zero),
            "triangle": (100 + 250 * triangle, zero, zero),
            "out of phase": (250 * np.sin(angle), zero, 140 * np.cos(angle)),
            "dwells": (300 * np.clip(5 * triangle, -1, 1), zero, zero),
        }[shape]
    )


SHAPES = ["sine", "triangle", "out of phase", "dwells"]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("per_cycle", "cycles"), [(100, 10), (700, 3), (5000, 1)])
@pytest.mark.parametrize("sensor", ["white", "filtered", "rounded"])
def test_denoising_brings_back_the_clean_life(shape, per_cycle, cycles, sensor):
    clean = wave(shape, per_cycle, cycles)
    noise = np.random.default_rng(per_cycle).normal(size=clean.shape)
    if sensor == "filtered":
        noise = sosfilt(butter(4, 0.3, output="sos"), noise, axis=0)
    noisy = clean + 1.5 * noise / noise.std()
    result = idd(components(3 * np.round(noisy / 3) if sensor == "rounded" else noisy) | DENOISE)
    assert 0.75 < result.life / idd(components(clean)).life < 1.2
    assert not {"noise", "cleaning"} & {*codes(result)}


CLEAN = {
    **{f"{shape}, {n} a cycle": wave(shape, n, 60) for shape in SHAPES for n in (3, 7.3, 32, 400)},
    **{f"random, band {band}": smooth_noise(4000, band=band).T for band in (0.05, 0.3, 0.9)},
    "bursts": (smooth_noise(8000) * np.exp(smooth_noise(8000, 1, 0.003, 4) / 70 - 3)).T,
    "peaks": np.outer(
        np.random.default_rng(0).exponential(40, 999) * (-1) ** np.arange(999), [1, 0, 0]
    ),
}


@pytest.mark.parametrize("name", CLEAN)
def test_a_clean_record_keeps_its_life(name):
    history = components(CLEAN[name])
    plain = idd(history)
    assert idd(history | DENOISE).life == pytest.approx(plain.life, rel=0.03)
    assert "noise" not in codes(plain)


def test_a_measured_list_of_peaks_keeps_its_life():
    history = {
        "file": reference_file("tests/sae_transmission.txt"),
        "stress": {"column": 1, "scale": 0.5},
    }
    assert idd(history | DENOISE).life == pytest.approx(1167.8, rel=0.03)


def test_a_given_gate_takes_out_smaller_swings_only():
    rippled = {"stress": [-300, 290, 280, 300, 200, 250]}
    result = idd(rippled | {"clean": [{"step": "denoise", "gate": 12}]}, static_level=[0, 0, 0])
    assert result.damage == pytest.approx(
        (1 + ((250 / 300) ** 8 - (200 / 300) ** 8) / 2) / 1e6, rel=1e-3
    )


def test_denoising_one_channel_is_refused():
    with pytest.raises(InputError, match="all the stresses together"):
        idd({"stress": [1, 2], "clean": [{"step": "denoise", "channel": "stress"}]})


SINE = wave("sine", 100, 20)[:, 0]
NOISY = SINE + np.random.default_rng(0).normal(0, 3, len(SINE))
AT_500 = np.arange(len(SINE)) == 500


@pytest.mark.parametrize(
    ("stress", "step", "cuts"),
    [
        (SINE, {"step": "low_pass", "cutoff": 0.012}, True),
        (NOISY, {"step": "low_pass", "cutoff": 0.012}, True),
        (NOISY, {"step": "low_pass", "cutoff": 0.05}, False),
        (SINE, {"step": "resample", "rate": 0.031}, True),
        (NOISY, {"step": "resample", "rate": 0.5}, False),
        (NOISY + 900 * AT_500, {"step": "spikes"}, False),
        (NOISY - SINE + 400 * AT_500, {"step": "spikes"}, True),
        (20 * (-1) ** np.arange(2000) + 400 * AT_500, {"step": "spikes"}, True),
        (SINE * np.linspace(1, 0.5, 2000), {"step": "crop", "start": 1000}, True),
        (NOISY, {"step": "crop", "start": 1000}, False),
        (SINE, {"step": "denoise", "gate": 2000}, True),
    ],
)
def test_cleaning_that_cuts_peaks_says_so(stress, step, cuts):
    assert ("cleaning" in codes(idd({"stress": stress, "clean": [step]}))) == cuts
