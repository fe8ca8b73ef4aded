"""The one way kernels are compiled. Modules that use it are imported on first use."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from lifegui.kernels.places import use_shipped

use_shipped()

import numba  # noqa: E402

from lifegui.kernels.cache import KernelCache  # noqa: E402

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)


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
