"""The error of IDD's rule for long records, against its adaptive rule, on random cases."""

import numpy as np

from lifegui import lfile
from lifegui.analyses.idd.problem import pose
from lifegui.mechanics.idd.integral import Integral, integrate
from lifegui.mechanics.idd.kernel import integrate_pieces
from tests.benchmarks.timing import report
from tests.support import components, smooth_noise

CASES, SAMPLES = 2000, 4200


def _record(random):
    if random.random() < 0.35:
        wave = np.arange(SAMPLES) * 2 * np.pi / random.choice([4, 6, 10, 16, 23.7, 40, 100])
        harmonics, phases = random.integers(1, 3, (3, 1)), random.uniform(0, 7, (3, 1))
        record = 200 * np.sin(harmonics * wave + phases * random.integers(2))
    else:
        record = smooth_noise(SAMPLES, band=random.choice([0.02, 0.1, 0.3, 0.9]), seed=random)
    record *= random.choice([0, 0.03, 1, 1], (3, 1)) + np.eye(3)[:, [random.integers(3)]] / 2
    extra = random.choice(["none", "none", "spike", "steps", "dwells", "offset", "rounded"])
    if extra == "spike":
        record[:, random.integers(SAMPLES)] += random.normal(0, 600, 3)
    if extra == "steps":
        record += np.repeat(random.normal(0, 100, (3, 6)), SAMPLES // 6, axis=1)
    if extra == "dwells":
        record = np.repeat(record[:, : SAMPLES // 3], 3, axis=1)
    if extra == "offset":
        record += random.normal(0, 200, (3, 1))
    return np.round(record / 10) * 10 if extra == "rounded" else record


def _settings(random):
    n_r = float(10 ** random.uniform(5, 9))
    zero_areas = [{}, {}, {"n_r": n_r}, {"n_r": n_r, "mode": "breaking"}]
    zero_areas.append({"n_r": n_r, "n_c": n_r * 30, "n_tau": n_r / 5})
    return random.choice(zero_areas) | {
        "interpolation": str(random.choice(["linear", "linear", "spline"])),
        "mean_stress": str(random.choice(["swt", "none", "walker"])),
        "f_c": float(random.choice([0, 2, 2, 10])),
        "f_tau": float(random.choice([0, 3, 3])),
    }


def errors(case):
    """Of the damage, as a share of it; and the largest of a trajectory ratio."""
    random = np.random.default_rng(case)
    lines = [
        {
            "k": k,
            "stress": stress * random.uniform(0.8, 1.2),
            "cycles": 1e6,
            "m": random.uniform(3, 16),
        }
        for k, stress in [(0, 300), (-1, 190), (1, 280)][: random.integers(1, 4)]
    ]
    spec = {"history": components(_record(random).T), "settings": _settings(random)}
    material = {"sn": lines, "walker_gamma": 0.6}
    problem = pose(lfile.load({"analysis": "idd", "material": material, **spec}))
    path, law = problem.path, problem.law
    damage, lengths = integrate_pieces(path.pieces(0, path.segments), 1, law.tables)
    exact, swept = Integral(damage.sum(), lengths, 0), integrate(path, law)
    off = abs(swept.damage - exact.damage) / (exact.damage or 1)
    return off, np.abs(np.subtract(swept.ratios, exact.ratios)).max()


def main():
    damage, ratios = np.transpose([errors(case) for case in range(CASES)])
    for label, found, must in (("damage, %", 100 * damage, 0.1), ("a ratio", ratios, 0.01)):
        detail = (
            f"99 % are under {np.quantile(found, 0.99):.2g}; the worst is case {found.argmax()}"
        )
        report(f"Worst error of {label}, in {CASES} cases", found.max(), must, detail)
