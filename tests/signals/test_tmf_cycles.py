import numpy as np
import pytest

from lifegui.signals.tmf_cycles import Cycle


def rows(**cycle):
    channels = Cycle(**cycle).oscillogram().channels
    return np.column_stack(
        [channels["time"] * 3600, channels["strain"] * 1000, channels["temperature"]]
    )


def test_a_lagging_diamond_runs_clockwise_with_its_hold():
    expected = [
        [0, 0, 200],
        [30, 3, 400],
        [40, 3, 400],
        [70, 0, 600],
        [100, -3, 400],
        [130, 0, 200],
    ]
    diamond = Cycle(phase=90, hold_high=10).oscillogram()
    assert rows(phase=90, hold_high=10) == pytest.approx(np.array(expected), abs=1e-9)
    assert diamond.period(repeat=True) == pytest.approx(130 / 3600)


def test_bithermal_changes_temperature_at_a_fixed_strain():
    expected = [[-3, 200], [3, 200], [3, 600], [-3, 600], [-3, 200]]
    assert rows(shape="bithermal", strain_rises="cold")[:, 1:] == pytest.approx(np.array(expected))


def test_a_sine_at_any_phase():
    seconds, strain, temperature = rows(shape="sine", phase=-37).T
    assert strain == pytest.approx(3 * np.sin(np.radians(3 * seconds)), abs=1e-9)
    assert temperature == pytest.approx(400 + 200 * np.sin(np.radians(3 * seconds + 37)))
