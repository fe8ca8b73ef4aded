import numpy as np
import pytest

from lifegui.mechanics.creep.diagrams import Basquin
from lifegui.mechanics.creep.nes import Nes, Rule
from lifegui.mechanics.creep.programme import Programme
from lifegui.mechanics.creep.rupture import Rupture
from lifegui.mechanics.creep.sequence import second_share
from tests.mechanics.direct_nes import direct_nes, plant_log


@pytest.mark.parametrize("beta", [0.5, 1, 4, 9])
def test_a_log_agrees_with_the_direct_sum(beta):
    time, stress = plant_log(3000)
    probes = np.random.default_rng(1).uniform(10, time[-1], 12)
    probes = probes[np.interp(probes, time, stress) > 50]
    computed = Nes(Programme(time, stress), Rule(Basquin(560, 6), [beta])).at(probes)
    expected = [direct_nes(time, stress, 560, 6, beta, t, parts=24) for t in probes]
    assert computed == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_first_crossing_of_a_log_is_the_direct_sums(seed):
    time, stress = plant_log(1200, seed)
    probes = np.interp(np.arange(1, 6 * 1199) / 6, np.arange(1200), time)
    direct = np.array([direct_nes(time, stress, 520, 6, 1, t) for t in probes])
    rupture = Rupture(Nes(Programme(time, stress), Rule(Basquin(520, 6))))
    first = np.argmax(direct >= 1)
    assert probes[first - 1] < rupture.time <= probes[first]
    around_peaks = [np.linspace(*probes[[i - 1, i + 1]], 101) for i in np.argsort(direct[:-1])[-5:]]
    highest = max(direct_nes(time, stress, 520, 6, 1, t) for t in np.ravel(around_peaks))
    assert 1 / rupture.safety_factor() == pytest.approx(highest, rel=1e-4)


def test_repeating_equals_the_programme_written_out():
    time, stress = np.array([0, 1, 4, 5, 7.0]), np.array([0, 150, 90, 0, 0.0])
    rule = Rule(Basquin(300, 5), [2])
    long = Programme(np.add.outer(7 * np.arange(400), time).ravel(), np.tile(stress, 400))
    expected = Rupture(Nes(long, rule)).time
    assert 100 < expected < 2800
    assert Rupture(Nes(Programme(time, stress, after="repeat"), rule)).time == pytest.approx(
        expected, rel=1e-3
    )


def test_the_two_step_diagram_holds_the_check_value():
    life_1, life_2 = (56109 / 14000) ** 5.73, (56109 / 20000) ** 5.73
    r_2 = second_share(Rule(Basquin(56109, 5.73), [0.5]), 14000, 20000, np.array([211 / life_1]))
    assert r_2 == pytest.approx([(413.44 - 211) / life_2], rel=1e-3)
