"""The licence notices of everything that goes into the bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_NOTICE = re.compile(r"LICEN[CS]E|COPYING|NOTICE", re.IGNORECASE)
_QT = (
    "Qt and PySide6 are used unchanged under the GNU LGPL, version 3. They are separate libraries "
    "in this folder, which you may replace. Their source is at https://download.qt.io."
)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def debian_packages(files: Iterable[str]) -> list[str]:
    """The packages that own these files, under either name of a merged /usr."""
    real = {str(Path(file).resolve()) for file in files}
    names = [*real, *(name.removeprefix("/usr") for name in real)]
    found = subprocess.run(["dpkg", "-S", *names], capture_output=True, text=True).stdout
    return sorted(
        {line.partition(":")[0] for line in found.splitlines() if "diversion" not in line}
    )


def _sections(sources: list[str]) -> Iterator[tuple[str, str]]:
    bundled = set(map(Path, sources))
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        files = [Path(str(file.locate())) for file in package.files or []]
        if package.name != "lifegui" and not bundled.isdisjoint(files):
            stated = package.metadata.get_all("License-Expression") or package.metadata.get_all(
                "License"
            )
            texts = [_read(f) for f in files if _NOTICE.match(f.name) and f.suffix != ".pyc"]
            yield f"{package.name} {package.version}", "\n\n".join(texts or stated or [])
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    licences = [_read(file) for place in places for file in place.glob("LICENSE.txt")]
    yield "Python", "".join(licences[:1]) or "The Python Software Foundation License."
    yield "Qt", _QT
    if shutil.which("dpkg"):
        for name in debian_packages(s for s in sources if s.startswith(("/lib", "/usr/lib"))):
            if (file := Path("/usr/share/doc", name, "copyright")).exists():
                yield name, _read(file)
        for name in ("LGPL-2.1", "LGPL-3", "GPL-3"):
            yield name, _read(Path("/usr/share/common-licenses", name))


def text(sources: list[str]) -> str:
    sections = _sections([source for source in sources if source])
    return "\n\n".join(f"{'=' * 78}\n{title}\n{'=' * 78}\n{body}" for title, body in sections)
