import numpy as np
import pytest

from lifegui.errors import InputError
from lifegui.schema import validated
from lifegui.signals.generators import Sinusoids


def test_the_record_is_one_common_period():
    waves = {
        "sigma_x": {"amplitude": 100, "mean": 20, "frequency": 2},
        "tau_xy": {"amplitude": 50, "phase": 90, "frequency": 3},
        "samples_per_cycle": 12,
    }
    record = validated(Sinusoids, waves).oscillogram("")
    t = np.arange(36) / 36
    assert record.channels["sigma_x"] == pytest.approx(20 + 100 * np.sin(4 * np.pi * t))
    assert record.channels["tau_xy"] == pytest.approx(50 * np.cos(6 * np.pi * t), abs=1e-9)
    assert record.period(repeat=True) == pytest.approx(1 / 3600)


def test_frequencies_with_no_short_common_period_are_refused():
    waves = {"sigma_x": {"amplitude": 1}, "sigma_y": {"amplitude": 1, "frequency": np.pi}}
    with pytest.raises(InputError, match="simpler ratio"):
        validated(Sinusoids, waves)
