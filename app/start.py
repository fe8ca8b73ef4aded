"""Set up .venv if needed, then start LifeGUI.

python app/start.py [FILE]       open the window
python app/start.py test [ARGS]  run the tests, with no display
python app/start.py lint         run ruff, mypy and import-linter
python app/start.py bench [NAME] run the benchmarks
python app/start.py build        freeze the program into dist/, and pack it
python app/start.py run FILE     any `lifegui` command works too
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import system_packages

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
CONSOLE_COMMANDS = {"run", "inspect", "validate", "-h", "--help", "--version"}


def _venv_works() -> bool:
    probe = [str(PYTHON), "-c", "import importlib.util as u; assert u.find_spec('pip')"]
    return PYTHON.exists() and subprocess.run(probe, capture_output=True).returncode == 0


def _create_venv() -> None:
    if importlib.util.find_spec("ensurepip") is None:
        system_packages.provide(["python3-venv"])
    print("Creating .venv ...", file=sys.stderr, flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(f"Could not create {VENV}. Check that the folder can be written.")


def install(extra: str = "") -> None:
    """Install the project, with any extra, unless that was done for this pyproject.toml."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed-{extra}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not _venv_works():
        _create_venv()
    print("Installing LifeGUI's packages ...", file=sys.stderr, flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    target = f".[{extra}]" if extra else "."
    if subprocess.call([*pip, "--editable", target], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed (see above). The first start needs a network.")
    for done in (stamp, VENV / "installed-"):
        done.write_text(wanted)


def test(arguments: list[str]) -> int:
    system_packages.provide(system_packages.missing_for_qt(display=False))
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen"}
    command = [str(PYTHON), "-m", "pytest", *(arguments or ["-n", "2"])]
    return subprocess.call(command, cwd=ROOT, env=environment)


def lint() -> int:
    install("lint")
    checks = [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy"],
        ["lint-imports"],
    ]
    failures = [subprocess.call([str(SCRIPTS / tool), *rest], cwd=ROOT) for tool, *rest in checks]
    return int(any(failures))


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(f"LifeGUI needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    command = arguments[0] if arguments else ""
    if command in ("test", "bench", "build", "lint"):  # they all use the tests' packages or files
        install("test")
    if command == "test":
        return test(arguments[1:])
    if command == "bench":
        install("bench")
        return subprocess.call([str(PYTHON), "-m", "tests.benchmarks", *arguments[1:]], cwd=ROOT)
    if command == "build":
        install("build")
        system_packages.provide(system_packages.missing_for_build())
        return subprocess.call([str(PYTHON), "installer/build.py", *arguments[1:]], cwd=ROOT)
    if command == "lint":
        return lint()
    install()
    if command not in CONSOLE_COMMANDS:
        system_packages.provide(system_packages.missing_for_qt(display=True))
    environment = {**os.environ, "LIFEGUI_SAY_COMPILING": "1"}
    return subprocess.call([str(PYTHON), "-m", "lifegui", *arguments], env=environment)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
