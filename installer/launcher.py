"""The frozen program's entry point."""

import os
import sys
from pathlib import Path

from lifegui.cli import main

for stream in ("stdout", "stderr"):
    if getattr(sys, stream) is None:  # a windowed program has none
        setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
sys.exit(main())
