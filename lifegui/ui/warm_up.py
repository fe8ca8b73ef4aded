"""Filling the kernel cache after the first start, in another process so the window stays quick."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from lifegui.lfile.examples import examples


def _warm_up(marker: Path) -> None:
    command = [sys.executable, "run", *(str(example.path) for example in examples())]
    with suppress(OSError, subprocess.CalledProcessError):  # kernels also compile when first used
        marker.parent.mkdir(parents=True, exist_ok=True)
        marker.touch()
        subprocess.run(command, capture_output=True, check=True)


def start_warm_up() -> None:
    folder = os.environ.get("NUMBA_CACHE_DIR")
    if getattr(sys, "frozen", False) and folder and not (marker := Path(folder, "warmed")).exists():
        threading.Thread(target=_warm_up, args=[marker], daemon=True).start()
