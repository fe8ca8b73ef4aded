import numpy as np
import pytest

from lifegui.errors import InputError
from lifegui.schema import validated
from lifegui.signals.oscillogram import Oscillogram
from lifegui.signals.quality import findings
from lifegui.signals.recipe import Recipe
from lifegui.signals.table import Channel, Table
from tests.support import idd, warns

SECONDS = np.arange(2000) / 1000
WAVE = 200 * np.sin(2 * np.pi * 10 * SECONDS)


def made(channels, **recipe):
    return Oscillogram("", channels, "s").made_by(validated(Recipe, recipe))


def cleaned(stress, **step):
    before = stress.copy()
    record = made({"time": SECONDS / 3600, "stress": stress}, clean=[step])
    assert np.array_equal(record.original["stress"], before)
    return record.channels["stress"]


@pytest.mark.parametrize(
    ("layout", "angles", "state"),
    [
        ("rectangular", (0, 45, 90), (120, -40, 65)),
        ("delta", (0, 60, 120), (120, -40, 65)),
        ("tee", (0, 90), (120, -40, 0)),
        ("single", (0,), (120, 0, 0)),
    ],
)
def test_gauges_return_a_known_stress_state(layout, angles, state):
    tensor = np.array([[state[0], state[2]], [state[2], state[1]]])
    strain = (1.3 * tensor - 0.3 * np.trace(tensor) * np.eye(2)) / 2e5
    directions = [np.array([np.cos(a), np.sin(a)]) for a in np.radians(angles)]
    readings = {
        f"gauge_{name}": np.array([d @ strain @ d])
        for name, d in zip("abc", directions, strict=False)
    }
    record = made(readings, gauges={"layout": layout, "E": 2e5, "nu": 0.3})
    assert np.ravel(record.components) == pytest.approx(state)


def test_a_tube_under_force_bending_and_torque():
    loads = {"force": np.array([1e4]), "bending": np.array([50.0]), "torque": np.array([100.0])}
    polar_moment = np.pi / 2 * (10**4 - 8**4)
    expected = [1e4 / (np.pi * 36) + 50e3 * 10 / (polar_moment / 2), 0, 100e3 * 10 / polar_moment]
    assert np.ravel(made(loads, section={"diameter": 20, "bore": 16}).components) == pytest.approx(
        expected
    )


def test_a_force_in_an_lfile(write):
    path = write("a.csv", f"F [kN]\n{0.35 * np.pi * 25}\n{-0.35 * np.pi * 25}\n")
    assert idd({"file": path, "force": 1, "section": {"diameter": 10}}).life == pytest.approx(
        291_357, rel=1e-3
    )
    with pytest.raises(InputError, match="Give section"):
        idd({"file": path, "force": 1})


def test_crop_offset_drift_and_resample():
    assert cleaned(WAVE, step="crop", start=0.5, end=1).tolist() == WAVE[500:1001].tolist()
    assert cleaned(WAVE + 30, step="offset", end=0.1) == pytest.approx(WAVE, abs=1e-9)
    assert cleaned(50 + 30 * SECONDS, step="drift") == pytest.approx(
        np.full(2000, 50 + 30 * SECONDS.mean())
    )
    assert cleaned(WAVE, step="resample", rate=200) == pytest.approx(WAVE[::5], abs=1e-6)


def test_the_low_pass_takes_noise_out_and_shifts_nothing():
    noisy = WAVE + 20 * np.sin(2 * np.pi * 300 * SECONDS)
    assert cleaned(noisy, step="low_pass", cutoff=50)[50:-50] == pytest.approx(
        WAVE[50:-50], abs=0.05
    )


def test_spikes_go_and_peaks_stay():
    spiked = WAVE.copy()
    spiked[[300, 750, 751]] += [900, -700, -600]
    assert cleaned(spiked, step="spikes") == pytest.approx(WAVE, abs=0.5)
    assert warns(idd({"sigma_x": spiked}), "number 301, looks like a spike")
    peaks = np.random.default_rng(0).uniform(50, 400, 2000) * (-1) ** np.arange(2000)
    assert cleaned(peaks, step="spikes").tolist() == peaks.tolist()


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"step": "low_pass", "cutoff": 500}, "below half"),
        ({"step": "crop", "start": 9}, "no sample"),
        ({"step": "drift", "channel": "strain"}, "no strain"),
    ],
)
def test_bad_steps(step, message):
    with pytest.raises(InputError, match=f"cleaning step 1: .*{message}"):
        cleaned(WAVE, **step)


def test_findings():
    channels = {
        "sound": WAVE,
        "rounded": WAVE.round(-1),
        "gaps": np.where(SECONDS == 1, np.nan, WAVE),
        "spikes": np.where(SECONDS == 1, 900, WAVE),
        "clipped": np.minimum(WAVE, 150),
        "dead": 0 * WAVE,
    }
    found = findings(Table(tuple(Channel(name, "", values) for name, values in channels.items())))
    assert [finding.split("'")[1] for finding in found] == ["gaps", "spikes", "clipped", "dead"]
    assert all(finding.split("'")[1] in finding.split("'")[2] for finding in found)
