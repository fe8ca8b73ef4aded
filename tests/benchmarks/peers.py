"""LifeGUI beside pyLife, typhoon, NumPy and pandas. Each figure is our time over theirs."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas
import typhoon
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

import lifegui
from lifegui.signals.readers import read_table
from tests.benchmarks.scaling import tmf_spec
from tests.benchmarks.timing import best_time, report, seconds
from tests.support import codes, components, idd, rainflow, smooth_noise


def pylife(signal):
    return FourPointDetector(recorder=LoopValueRecorder()).process(signal).recorder


def pylife_planes(x, y, t):
    for angle in np.radians(np.arange(18) * 20):
        loops = pylife((x + y) / 2 + (x - y) / 2 * np.cos(angle) + t * np.sin(angle))
        np.sum((np.abs(loops.values_from - loops.values_to) / 600) ** 8)


def numpy_prandtl(strain, temperature, passes, operators=200):
    """The least that a loop over samples must do: move the play operators, and add them up."""
    yields, play = np.linspace(0, 0.01, operators), np.zeros(operators)
    densities = np.random.default_rng(0).random((601, operators))
    for _ in range(passes):
        for value, degrees in zip(strain, temperature.astype(int), strict=True):
            play = np.maximum(value - yields, np.minimum(value + yields, play))
            densities[degrees] @ play


def beside(label, ours, theirs, must, runs=3):
    ours, theirs = best_time(ours, runs), best_time(theirs, runs)
    report(label, ours / theirs, must, f"{ours:.3f} s and {theirs:.3f} s")


def _rows(noise):
    """A label, the record, the run, and the most time per sample over pyLife's."""
    history, coarse = components(noise.T), components(noise[:, ::3].copy().T)
    noisy = components((noise + np.random.default_rng(1).normal(0, 3, noise.shape)).T)
    count = lambda record, **settings: lifegui.run(rainflow(record, **settings))  # noqa: E731
    walker = {"static_level": "centre", "mean_stress": "walker", "material": {"walker_gamma": 0.6}}
    clean = [{"step": "denoise"}]
    return [
        ("IDD, dense", history, idd, 1.5),
        ("IDD with centre and walker", history, partial(idd, **walker), 2.5),
        ("IDD with n_r, smooth", history, partial(idd, n_r=1e7), 3),
        ("IDD with n_r, breaking", history, partial(idd, n_r=1e7, mode="breaking"), 3),
        ("IDD, coarse", coarse, idd, 8),
        ("IDD, spline", history, partial(idd, interpolation="spline"), 8),
        ("IDD, coarse spline", coarse, partial(idd, interpolation="spline"), None),
        ("IDD with target_life", history, partial(idd, target_life=1), 4),
        ("Rainflow auto, three channels", history, count, 8),
        ("Rainflow, Findley", history, partial(count, equivalent="findley"), 100),
        ("IDD with denoise, clean record", history | {"clean": clean}, idd, 10),
        ("IDD with denoise, 3 MPa of noise", noisy | {"clean": clean}, idd, 10),
    ]


def per_sample(noise, only=""):
    """The rows and pyLife take turns, so that a busy spell of the machine spoils no one of them."""
    rows = [row for row in _rows(noise) if only in row[0]]
    raised = [{"noise", "static_level"} & {*codes(run(history))} for _, history, run, _ in rows]
    counting = partial(pylife, noise[0])
    rounds = [
        [(seconds(partial(run, history)), best_time(counting, 1)) for _, history, run, _ in rows]
        for _ in range(7)
    ]
    for (label, history, _, must), best, notices in zip(
        rows, np.min(rounds, axis=0), raised, strict=True
    ):
        ours, theirs = best * 1e9 / [len(history["sigma_x"]), noise.shape[1]]
        detail = f"{ours:.1f} ns and {theirs:.1f} ns a sample {' '.join(notices)}"
        report(f"{label} / pyLife", ours / theirs, must, detail)


def main():
    noise = smooth_noise(10**7)
    per_sample(noise)
    history, counting = components(noise.T), partial(pylife, noise[0])
    ours = partial(lifegui.run, rainflow({"stress": noise[0]}))
    beside("Rainflow / pyLife", ours, counting, 1, 5)
    beside("Rainflow / typhoon (an aim)", ours, partial(typhoon.rainflow, noise[0].astype("f4")), 1)
    ours = partial(lifegui.run, rainflow(history, equivalent="critical_plane", planes=18))
    beside("18 planes / NumPy and pyLife", ours, partial(pylife_planes, *noise), 0.3, 1)

    spec = tmf_spec(10**6)
    loop = partial(numpy_prandtl, *(v[: 10**5] for v in spec["history"].values()), 2)
    ours, theirs = best_time(partial(lifegui.run, spec), 1), 10 * best_time(loop, 1)
    report("TMF / a NumPy loop", ours / theirs, 0.05, f"{ours:.3f} s and {theirs:.3f} s")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "record.csv"
        rows = "".join(f"{x:.4f},{y:.4f},{t:.4f}\n" for x, y, t in noise.T[: 10**6].tolist())
        path.write_text("sigma_x,sigma_y,tau_xy\n" + rows * 10)
        reads = partial(read_table, path), partial(pandas.read_csv, path)
        beside("10⁷ rows of CSV / pandas", *reads, 1.5, 1)
