"""Compiles the few loops that NumPy cannot express ("kernels"), with numba.

numba keeps the machine code on disk, but trusts what it finds there: a damaged file can crash the
process, and a full disk stops the run. So a kernel's files are checked before numba reads them,
and a cache that is damaged or unwritable costs only the time to compile again.
"""

import glob
import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

_LOCK_SECONDS = 60  # to wait for another process, before compiling without the cache

_listener: ContextVar[Callable[[], None]] = ContextVar("listener", default=lambda: None)


def compiled(function: Kernel) -> Kernel:
    """The function as machine code, made at its first call and kept on disk where possible.

    As in NumPy, a division by zero gives infinity or NaN. Sums keep the order in which they are
    written, so every processor rounds them alike. The cache notices changes to a kernel's own
    file only, so a kernel must call no kernel of another file.
    """
    import numba

    kernel = numba.njit(function, nogil=True, error_model="numpy")
    # numba calls this for each new set of argument types, from Python or from another kernel.
    kernel.compile = partial(_load_or_compile, kernel, kernel.compile)
    return cast(Kernel, kernel)


def in_kernels(function: Kernel) -> Kernel:
    """A function that is compiled as part of the kernels that call it, which must be in its file.

    It gets no entry from Python and no cache of its own, which take longer to make than its code.
    """
    from numba.extending import register_jitable

    return cast(Kernel, register_jitable(error_model="numpy")(function))


@contextmanager
def before_compiling(listener: Callable[[], None]) -> Iterator[None]:
    """Within this, `listener` is called whenever a kernel is not in the cache."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def _load_or_compile(kernel: Any, numba_compile: Callable[[Any], Any], signature: Any) -> Any:
    import numba
    from filelock import FileLock

    with _announcing_compilation():
        with suppress(OSError, RuntimeError):  # numba's RuntimeError: no folder can be written
            folder = Path(numba.njit(kernel.py_func, cache=True).stats.cache_path)
            # Two processes that save at once can give two versions of a kernel one file name.
            # The lock is a singleton, so that its holder can compile the kernels that it calls.
            lock = FileLock(folder / "kernels.lock", _LOCK_SECONDS, mode=0o666, is_singleton=True)
            with lock, _checked_files(folder, kernel.py_func):
                kernel.enable_caching()
                return numba_compile(signature)
        return numba_compile(signature)  # if only the saving failed, the code is in memory by now


def _announcing_compilation() -> Any:
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            _listener.get()()

        def on_end(self, _: object) -> None:
            pass

    return event.install_listener("numba:compile", Announcer())


@contextmanager
def _checked_files(folder: Path, function: Callable[..., Any]) -> Iterator[None]:
    """Delete the function's cache files unless they are as the last successful block left them."""
    name = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}"
    record = folder / f"{name}.sha256"

    def files() -> list[Path]:
        return sorted(folder.glob(f"{glob.escape(name)}-*.nb[ic]"))

    def checksum() -> bytes:
        return hashlib.sha256(b"".join(path.read_bytes() for path in files())).digest()

    recorded = record.read_bytes() if record.exists() else None
    if checksum() != recorded:
        for path in [*files(), record]:
            path.unlink(missing_ok=True)
    yield
    if (current := checksum()) != recorded or not record.exists():
        record.write_bytes(current)
