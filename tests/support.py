"""Inputs and helpers that many tests share."""

from pathlib import Path

import numpy as np
import pytest

import lifegui

TENSION = {"k": 0, "stress": 300, "cycles": 1e6, "m": 8}
TORSION = {"k": -1, "stress": 190, "cycles": 1e6, "m": 11}
LINES = [TENSION, TORSION]
THETA = np.arange(32) * 2 * np.pi / 32
SIN, COS = np.sin(THETA), np.cos(THETA)
LINES_TOML = """
[material]
sn = [
  { k = 0, stress = 300, cycles = 1e6, m = 8 },
  { k = -1, stress = 190, cycles = 1e6, m = 11 },
]
"""


def reference_file(name):
    """Other people's data lies beside the checkout, and is not part of it."""
    path = Path(__file__).parents[2] / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the reference data file {name} is not beside this checkout")
    return path


def idd(history, sn=LINES, **settings):
    spec = {"analysis": "idd", "history": history, "material": {"sn": sn}, "settings": settings}
    return lifegui.run(spec)


def components(samples):
    return dict(zip(("sigma_x", "sigma_y", "tau_xy"), np.asarray(samples).T, strict=True))


def warns(result, words):
    return any(words in warning for warning in result.warnings)
