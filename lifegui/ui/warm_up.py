"""Filling the kernel cache on a processor that the shipped kernels do not suit."""

import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

from lifegui.kernels.places import own_folders, use_shipped
from lifegui.lfile.examples import examples


def _warm_up(marker: Path) -> None:
    if use_shipped():
        return
    command = [sys.executable, "run", *(str(example.path) for example in examples())]
    with suppress(OSError, subprocess.CalledProcessError):  # kernels also compile when first used
        marker.parent.mkdir(parents=True, exist_ok=True)
        marker.touch()
        subprocess.run(command, capture_output=True, check=True)


def start_warm_up() -> None:
    """In another process, so that the window stays quick."""
    marker = own_folders()[0] / "warmed"
    if getattr(sys, "frozen", False) and not marker.exists():
        threading.Thread(target=_warm_up, args=[marker], daemon=True).start()
