"""The one way kernels are compiled. Modules that use it are imported on first use.

numba's disk cache watches only a kernel's own file, so a kernel calls no kernel in another file.
"""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    if getattr(sys, "frozen", False):  # its file name is relative, and numba's cache goes by it
        source = str(sys.modules[function.__module__].__file__).removesuffix("c")
        function.__code__ = function.__code__.replace(co_filename=source)
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder for the cache can be written
        return cast(F, numba.njit(**options)(function))


def _helper(function: F, **options: Any) -> F:
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return cast(F, numba.njit(error_model="numpy", forceinline=True, **options)(function))


def helper(function: F) -> F:
    """A function that only kernels call, and that allocates nothing.

    Without wrappers it compiles faster, and without reference counting it runs faster.
    """
    return _helper(function)


def vector_helper(function: F) -> F:
    """A helper whose sums may be reordered, so that its loops use the processor's vectors."""
    return _helper(function, fastmath=True)
