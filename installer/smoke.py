"""Smoke-test a frozen LifeGUI: python installer/smoke.py PROGRAM."""

import importlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_CHECK_CASE = """analysis = "idd"
history.file = "{}"
material.sn = [{{ k = 0, stress = 300, cycles = 1e6, m = 8 }}]
"""
_FIRST_RESULTS = (
    "14_service_load.toml",
    "15_rainflow.toml",
    "21_steel_1.toml",
    "30_tmf_in_phase.toml",
    "40_steam_header.toml",
)
_CHECK_LIFE = 1e6 * (300 / 350) ** 8  # each file holds one reversed cycle of 350 MPa


def check(program: Sequence[str], folder: Path, seen_as: Path | None = None) -> None:
    """`program` is a command that sees `folder` under the name `seen_as`."""
    there = seen_as or folder

    def lifegui(*words: str | Path) -> str:
        return subprocess.check_output([*program, *words], cwd=folder, text=True, encoding="utf-8")

    rows = json.loads(lifegui("validate", "--json"))
    print(f"validate: {len(rows)} cases pass")

    shutil.copytree(ROOT / "resources/examples", folder, dirs_exist_ok=True)
    folder.chmod(0o777)
    examples = [there / file.name for file in sorted(folder.glob("*.toml"))]
    outputs = ["--report", str(there / "all.pdf"), "--project", str(there / "all.life")]
    results = json.loads(lifegui("run", "--json", *examples, *outputs))
    if b"/Font" not in (folder / "all.pdf").read_bytes():
        sys.exit("The report has no text.")
    saved = json.loads(lifegui("run", "--json", there / "all.life"))  # a duty's events too
    if {result["name"] for result in results} - {result["name"] for result in saved}:
        sys.exit("The saved project lacks analyses.")
    lifegui("run", "--json", there / "batches/50_plate_with_a_hole.toml")
    print(f"ran {', '.join(sorted({result['analysis'] for result in results}))}; wrote a PDF")

    sys.path.insert(0, str(ROOT))
    writers = importlib.import_module("tests.signals.samples").WRITERS
    for name, write in writers.items():
        write(folder / name)
        (folder / f"{name}.toml").write_text(_CHECK_CASE.format(name), encoding="utf-8")
    lfiles = [there / f"{name}.toml" for name in writers]
    for result in json.loads(lifegui("run", "--json", *lfiles)):
        if abs(result["life"] / _CHECK_LIFE - 1) > 1e-3:
            sys.exit(f"{result['name']} was read wrongly: its life is {result['life']}.")
    print(f"read {len(writers)} files, of every format")


def check_first_start(program: str, user: Path) -> None:
    """Each kind's first result, for a user who has run nothing, beside its second."""
    for name in _FIRST_RESULTS:
        shutil.rmtree(user, ignore_errors=True)
        seconds = []
        for _ in range(2):
            start = time.perf_counter()
            subprocess.check_output([program, "run", ROOT / "resources/examples" / name])
            seconds.append(time.perf_counter() - start)
        print(f"{name}: first result in {seconds[0]:.2f} s, second in {seconds[1]:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        program, user = str(Path(sys.argv[1]).resolve()), Path(scratch, "user")
        os.environ["LIFEGUI_DATA"] = os.environ["NUMBA_CACHE_DIR"] = str(user)
        check_first_start(program, user)
        check([program], Path(scratch))
        if compiled := [file.name for file in user.rglob("*.kernel")]:
            sys.exit(f"These kernels were not shipped: {', '.join(compiled)}.")
