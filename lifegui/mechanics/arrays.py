"""Array types shared by all layers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Components = tuple[Floats, Floats, Floats]  # σx, σy, τxy in MPa


def read_only(values: Floats) -> Floats:
    """A contiguous view that cannot be written, so that one compiled kernel serves every array."""
    view = np.ascontiguousarray(values, float).view()
    view.flags.writeable = False
    return view
