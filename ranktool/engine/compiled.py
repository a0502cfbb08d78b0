"""Compiles the few loops that NumPy cannot express ("kernels"), with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    """The function as machine code, made at its first call and kept in numba's cache.

    As in NumPy, a division by zero gives infinity or NaN. Sums keep the order in which they are
    written, so every processor rounds them alike. The cache notices changes to a kernel's own
    file only, so a kernel must call no kernel of another file.
    """
    try:
        kernel = numba.njit(function, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # a read-only install with no home folder has no place for a cache
        kernel = numba.njit(function, nogil=True, error_model="numpy")
    return cast(Kernel, kernel)


def in_kernels(function: Kernel) -> Kernel:
    """A function that is compiled as part of the kernels that call it, which must be in its file.

    It gets no entry from Python and no cache of its own, which take longer to make than its code.
    """
    return cast(Kernel, register_jitable(error_model="numpy")(function))
