import numpy as np
import pytest

from lifegui.mechanics.signal_views import level_crossings, power_spectrum
from lifegui.signals.overview import Outline


def test_figures_leave_gaps_out():
    outline = Outline.of(np.array([3, np.nan, -4, np.inf, 4]))
    assert (outline.low, outline.high, outline.mean, outline.missing) == (-4, 4, 1, 2)
    assert outline.rms == pytest.approx((41 / 3) ** 0.5)


@pytest.mark.parametrize("span", [900, 40_000, 1_999_999])
def test_a_spike_shows_at_any_zoom(span):
    values = np.zeros(2_000_000)
    values[span // 3], values[span // 2] = 7, -5
    low, high = Outline.of(values).between(np.linspace(0, span, 801).astype(int))
    assert (high.max(), low.min()) == (7, -5)
    assert (high.argmax(), low.argmin()) == pytest.approx((267, 400), abs=1.5)


def test_the_spectrum_peaks_at_the_tone_and_holds_its_variance():
    frequency, density = power_spectrum(3 * np.sin(2 * np.pi * 25 * np.arange(8000) / 500), 1 / 500)
    assert (frequency[density.argmax()], density.sum() * frequency[0]) == pytest.approx(
        (25, 4.5), rel=1e-3
    )


def test_level_crossings():
    levels, counts = level_crossings(np.array([0.0, 10, 4, 6, 0, 3]))
    assert np.interp([1, 3.5, 5, 8], levels, counts).tolist() == [2, 1, 2, 1]
