"""A disk cache that stands in for numba's own. No fault in it stops a result.

numba's has one index that a crash can empty, sees only a kernel's own source file, and in a frozen
program goes by the executable. Here each kernel is one file, named for all that it depends on.
"""

import pickle
import re
import secrets
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import xxhash
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from lifegui.kernels import activity, places
from lifegui.version import __version__

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (lifegui[\w.]*) import", re.MULTILINE)
_CHECK_BYTES = 16


@cache
def _source(module: str) -> bytes:
    try:
        return _ROOT.joinpath(*module.split(".")).with_suffix(".py").read_bytes()
    except OSError:  # a package, or a module that came without its source
        return b""


@cache
def _stamp(module: str) -> str:
    """Of the module's source, and that of every module of ours that it imports."""
    modules = [module]
    for each in modules:
        imported = dict.fromkeys(name.decode() for name in _IMPORT.findall(_source(each)))
        modules += [name for name in imported if name not in modules]
    versions = repr((__version__, numba.__version__, sys.version_info[:2])).encode()
    return xxhash.xxh3_64_hexdigest(b"".join([versions, *map(_source, modules)]))[:10]


class KernelCache:
    """What a numba dispatcher asks of its cache."""

    cache_path = None

    def __init__(self, function: Callable[..., Any]) -> None:
        self._module = function.__module__
        self.kernel = f"{'.'.join(self._module.split('.')[-2:])}.{function.__name__}"

    def _file_name(self, signature: Any, codegen: Any) -> str:
        variant = xxhash.xxh3_64_hexdigest(repr((signature, codegen.magic_tuple())).encode())
        return f"{self.kernel}-{_stamp(self._module)}-{variant}.kernel"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        name = self._file_name(signature, context.codegen())
        for folder in (places.SHIPPED, *places.own_folders()):
            with suppress(Exception):  # it is then compiled, and written again
                data = (folder / name).read_bytes()
                # Damaged machine code would not raise, but crash or give a wrong number.
                if xxhash.xxh3_128_digest(data[_CHECK_BYTES:]) == data[:_CHECK_BYTES]:
                    return CompileResult._rebuild(context, *pickle.loads(data[_CHECK_BYTES:]))
        activity.begin(self._module)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        activity.end()
        if compiled.library.has_dynamic_globals:  # it holds addresses of this process
            return
        for folder in places.own_folders():
            with suppress(Exception):
                name, data = self._file_name(signature, compiled.codegen), dumps(compiled._reduce())
                self._write(folder / name, xxhash.xxh3_128_digest(data) + data)
                return

    def _write(self, path: Path, data: bytes) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{secrets.token_hex(8)}.tmp")
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        for other in path.parent.glob(f"{self.kernel}-*.kernel"):
            if f"-{_stamp(self._module)}-" not in other.name:
                other.unlink(missing_ok=True)
