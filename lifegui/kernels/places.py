"""The folders of compiled kernels, and the processor that the shipped ones need."""

import os
import platform
import sys
from functools import cache
from pathlib import Path

import platformdirs

from lifegui.version import __version__

SHIPPED = Path(__file__).with_name("shipped")
# LLVM's name for the baseline, and what it asks for: Haswell (2013), Excavator, or later.
_X86 = "x86-64-v3", "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sahf sse4.2 xsave"
_BASELINES = {"x86_64": _X86, "amd64": _X86, "arm64": ("generic", ""), "aarch64": ("generic", "")}


def baseline() -> dict[str, str]:
    """numba's settings for the baseline processor; none if this one falls short of it."""
    from llvmlite.binding import get_host_cpu_features

    if not (known := _BASELINES.get(platform.machine().lower())):
        return {}
    try:
        is_met = not known[1] or all(map(get_host_cpu_features().get, known[1].split()))
    except RuntimeError:  # LLVM cannot tell
        return {}
    return {"NUMBA_CPU_NAME": known[0], "NUMBA_CPU_FEATURES": ""} if is_met else {}


@cache
def use_shipped() -> bool:
    """Aim numba at the shipped kernels' processor, if they can run. It must not be imported yet."""
    settings = baseline() if SHIPPED.is_dir() else {}
    return bool(settings) and all(os.environ.setdefault(k, v) == v for k, v in settings.items())


def own_folders() -> list[Path]:
    """Where this installation keeps what it compiles. The first that can be written is used."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "lifegui")]
    user = platformdirs.user_cache_path("LifeGUI", False) / f"kernels-{__version__}"
    beside = Path(__file__).with_name("__pycache__")
    return [user] if getattr(sys, "frozen", False) else [beside, user]
