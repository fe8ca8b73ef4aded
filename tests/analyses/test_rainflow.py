from collections import Counter

import numpy as np
import pytest
import rainflow as peer

import lifegui
from lifegui.analyses.rainflow.summary import matrix
from lifegui.mechanics.rainflow import counting
from lifegui.mechanics.rainflow.counting import count_both_ways, count_cycles
from tests.support import (
    COS,
    LINES_TOML,
    SIN,
    components,
    rainflow,
    reference_file,
    smooth_noise,
    warns,
)


def run(*arguments, **settings):
    return lifegui.run(rainflow(*arguments, **settings))


def tally(ranges, counts):
    found = Counter()
    for size, count in zip(ranges, counts, strict=True):
        found[float(size)] += count
    return dict(found)


@pytest.mark.parametrize(
    ("samples", "residue", "expected"),
    [
        ([4, -4, 4, -4, 4], "half", {8: 2}),
        ([0, 0, 8, 8, 8, 0, 0, 8, 8, 0, 0], "half", {8: 2}),
        ([1, 2, 3, 4, 5], "half", {4: 0.5}),
        ([0, 10, -10, 6, -2, 4], "half", dict.fromkeys([6, 8, 10, 16, 20], 0.5)),
        ([0, 10, -10, 6, -2, 4], "repeat", {4: 1, 8: 1, 20: 1}),
        ([0, 1000, 500, 503, 0], "half", {3: 1, 1000: 1}),
    ],
)
def test_faults_reported_in_other_tools(samples, residue, expected):
    result = run(samples, residue=residue)
    assert tally(result.curves["range"], result.curves["count"]) == expected
    assert result.cycles == sum(expected.values())
    for bins in (2, 7, 64):
        counts = matrix(result, bins)[0]
        assert (counts.shape, counts.sum()) == ((bins, bins), result.cycles)


@pytest.mark.parametrize("equivalent", ["auto", "findley", "critical_plane"])
@pytest.mark.parametrize("residue", ["half", "repeat"])
@pytest.mark.parametrize("samples", [[7, 7, 7, 7], [7]])
def test_no_cycles(samples, residue, equivalent):
    result = run(samples, residue=residue, equivalent=equivalent)
    assert (result.cycles, result.damage, result.life) == (0, 0, np.inf)


def test_a_gap_is_refused_or_skipped_with_positions_kept(cli, write, tmp_path):
    write("c.txt", "0\n9\nNaN\n1\n6\n0\n")
    text = f'analysis = "rainflow"\n{LINES_TOML}\n[settings]\nresidue = "half"\n'
    text += '[history]\nfile = "c.txt"\n'
    assert "row 3" in cli("run", write("l.toml", text))[2]
    cli("run", write("l.toml", text + 'gaps = "skip"'), "--series", tmp_path / "s.csv")
    rows = np.genfromtxt(tmp_path / "s.csv", delimiter=",", names=True)
    assert tally(rows["range"], rows["count"]) == {5: 1, 9: 1}
    assert rows[rows["range"] == 5].tolist() == [(5, 3.5, 1, 3, 4)]


@pytest.mark.parametrize("mean", [600, 700])
def test_goodman_at_or_above_the_ultimate_is_a_static_failure(mean):
    result = run([mean + 10, mean - 10], {"ultimate": 600}, mean_stress="goodman")
    assert (result.static_failure, result.life) == (True, 0)
    assert warns(result, "Static failure")


@pytest.mark.parametrize("seed", range(20))
def test_the_counter_agrees_with_the_rainflow_package(seed):
    rng = np.random.default_rng(seed)
    samples = np.repeat(rng.integers(-6, 7, 200), rng.integers(1, 4, 200)).astype(float)
    half, closed = count_cycles(samples, "half"), count_cycles(samples, "repeat")
    assert sorted(zip(half.range, half.mean, half.count, strict=True)) == sorted(
        c[:3] for c in peer.extract_cycles(samples)
    )
    rolled = np.roll(samples, -np.argmax(samples))
    assert tally(closed.range, closed.count) == dict(
        peer.count_cycles(np.append(rolled, rolled[0]))
    )


def test_another_channels_maximum_over_each_cycle():
    cycles = count_cycles(np.array([2.0, 0, 10, 4, 6, -5, 8]))
    highest = dict(
        zip(cycles.range, cycles.maxima(np.array([1.0, 3, 0, 1, 2, 13, 5])), strict=True)
    )
    assert highest == pytest.approx({2: 4, 8: 5, 15: 13})  # 4 → 6 closes 2/11 of the way to −5


@pytest.mark.parametrize(("mean_stress", "life"), [("swt", 8761), ("none", 37_772)])
def test_sae_history(mean_stress, life):
    history = {
        "file": reference_file("tests/sae_transmission.txt"),
        "sigma_x": {"column": 1, "scale": 0.5},
    }
    result = run(history, mean_stress=mean_stress)
    assert (result.cycles, result.life) == (854, pytest.approx(life, rel=1e-3))


@pytest.mark.parametrize(
    ("history", "settings", "life"),
    [
        ({"tau_xy": 220 * SIN}, {"equivalent": "signed_mises"}, 147_606),
        ({"tau_xy": 220 * SIN}, {"equivalent": "abs_max_principal"}, 1e6 * (300 / 220) ** 8),
        ({"tau_xy": 220 * SIN}, {"equivalent": "critical_plane"}, 1e6 * (300 / 220) ** 8),
        ({"sigma_y": 100 + 200 * SIN}, {"mean_stress": "goodman"}, 5_960_464),
        ({"sigma_x": -100 + 200 * SIN}, {"mean_stress": "goodman"}, 1e6 * 1.5**8),
        (
            {"sigma_x": 100 + 200 * SIN},
            {"mean_stress": "walker"},
            1e6 * (300 / 300**0.3 / 200**0.7) ** 8,
        ),
        ({"sigma_x": 200 * SIN}, {"miner": "haibach"}, 1e6 * 1.5**15),
        ({"sigma_x": 200 * SIN}, {"miner": "cutoff"}, np.inf),
        ({"sigma_x": 200 * SIN}, {"miner": "cutoff", "knee": 1e8}, 1e6 * 1.5**8),
    ],
)
def test_check_values(history, settings, life):
    assert run(history, {"ultimate": 600, "walker_gamma": 0.7}, **settings).life == pytest.approx(
        life, rel=1e-3
    )


@pytest.mark.parametrize(
    ("history", "life"),
    [
        *(({"tau_xy": t * SIN}, 1e6 * (190 / t) ** 11) for t in (150, 220, 330)),
        *(({"sigma_x": s * SIN}, 1e6 * (300 / s) ** 8) for s in (250, 350, 600)),
        ({"sigma_x": 350 * SIN, "sigma_y": 350 * SIN}, 291_357),
        ({"sigma_x": 250 * SIN, "tau_xy": 140 * COS}, 648_060),
    ],
)
def test_findley(history, life):
    assert run(history, equivalent="findley").life == pytest.approx(life, rel=0.01)


@pytest.mark.parametrize("equivalent", ["signed_mises", "abs_max_principal", "critical_plane"])
def test_signals_that_fail_quietly_under_shear_are_warned_of(equivalent):
    assert warns(
        run({"sigma_x": 10 + 0 * SIN, "tau_xy": 220 * SIN}, equivalent=equivalent), "shear"
    )
    assert run({"sigma_x": 220 * SIN}, equivalent=equivalent).warnings == []


def test_a_rule_that_findley_does_not_use_is_named():
    history = {"sigma_x": 400 + 100 * SIN, "tau_xy": 0.5 * SIN}
    result = lifegui.run(
        rainflow(history, {"ultimate": 600}, mean_stress="goodman", equivalent="findley")
    )
    assert warns(result, "'goodman' is not used")


def test_a_steady_stress_above_the_strength_is_named():
    assert warns(lifegui.run(rainflow([700, 700], {"ultimate": 600})), "above the tensile")


@pytest.mark.parametrize("residue", ["repeat", "half"])
def test_counting_in_two_halves_changes_nothing(monkeypatch, residue):
    records = np.random.default_rng(0).integers(4, size=(300, 12)).astype(float)

    def counts():
        found = (counting.count_cycles(record, residue) for record in records)
        return [np.array([c.start, c.end, c.range, c.count]).tolist() for c in found]

    whole = counts()
    monkeypatch.setattr(counting, "_FEWEST_FOR_THREADS", 0)
    assert counts() == whole


@pytest.mark.parametrize("miner", ["continued", "haibach"])
def test_findley_on_many_repetitions_is_that_many_times_one(miner):
    """A long list of cycles takes short cuts that a short one does not."""
    once = np.round(smooth_noise(1500, band=0.7).T / 20) * 20  # so that it has holds
    one, many = (
        run(components(samples), equivalent="findley", miner=miner, planes=6).damage
        for samples in (once, np.tile(once, (120, 1)))
    )
    assert many == pytest.approx(120 * one, rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_counting_backwards_is_counting_the_reversed_record(seed):
    shear, normal = np.round(smooth_noise(3000, 2, band=0.3, seed=seed) / 40)
    for residue in ("repeat", "half"):
        back = count_both_ways(shear, residue)[1]
        turned = count_cycles(shear[::-1].copy(), residue)
        assert back.extremes(normal) == pytest.approx(turned.extremes(normal[::-1].copy()))
