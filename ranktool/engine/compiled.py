"""Compiles the few loops that NumPy cannot express, with numba."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar, cast

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

_listener: ContextVar[Callable[[], None]] = ContextVar("listener", default=lambda: None)


def compiled(function: Kernel) -> Kernel:
    """The function as machine code, made at its first call and kept on disk where possible.

    As in NumPy, a division by zero gives infinity or NaN. Sums keep the order in which they are
    written, so every processor rounds them alike. The cache notices changes to a kernel's own
    file only, so a kernel must call no kernel of another file.
    """
    import numba

    from ranktool.engine.kernel_cache import cache_for

    kernel = numba.njit(function, nogil=True, error_model="numpy")
    kernel._cache = cache_for(function, on_miss=lambda: _listener.get()())
    return cast(Kernel, kernel)


@contextmanager
def before_compiling(listener: Callable[[], None]) -> Iterator[None]:
    """Within this, `listener` is called whenever a kernel is not in the cache."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
