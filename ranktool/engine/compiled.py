"""Compiles the few loops that NumPy cannot express."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    """Cached on disk where that is possible.

    The cache notices changes to a kernel's own file only, so kernels call no other file's.
    """
    try:
        kernel = numba.njit(function, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # neither the package nor the home folder can be written
        kernel = numba.njit(function, nogil=True, error_model="numpy")
    return cast(Kernel, kernel)
