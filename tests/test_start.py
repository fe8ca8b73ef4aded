import importlib
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="only Linux needs system packages")
def test_a_missing_library_is_named_with_its_install_line(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "app")
    packages = importlib.import_module("system_packages")
    monkeypatch.setattr(packages, "_loads", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr(packages.os, "geteuid", lambda: 1000)
    assert packages.missing_for_qt(display=False) == []
    with pytest.raises(SystemExit, match=r"sudo apt-get install .* libxcb-cursor0\n"):
        packages.provide(packages.missing_for_qt(display=True))


@pytest.mark.parametrize(("words", "extras"), [([], [""]), (["run"], [""]), (["test"], ["test"])])
def test_only_what_is_needed_is_installed(monkeypatch, words, extras):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "app")
    start, installed = importlib.import_module("start"), []
    monkeypatch.setattr(start, "install", lambda extra="": installed.append(extra))
    monkeypatch.setattr(start.system_packages, "provide", lambda packages: None)
    monkeypatch.setattr(start.system_packages, "missing_for_qt", lambda display: [])
    monkeypatch.setattr(start.subprocess, "call", lambda *_, **__: 0)
    assert start.main(words) == 0 and installed == extras
