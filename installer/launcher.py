"""The frozen program's entry point."""

import os
import sys
from pathlib import Path

import platformdirs

from lifegui.cli import main
from lifegui.version import __version__

# numba reads this when it is first imported, which is when the first kernel is needed.
cache = platformdirs.user_cache_path("LifeGUI", False) / f"kernels-{__version__}"
os.environ["NUMBA_CACHE_DIR"] = str(cache)
for stream in ("stdout", "stderr"):
    if getattr(sys, stream) is None:  # a windowed program has none
        setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
sys.exit(main())
