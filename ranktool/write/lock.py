"""Makes runs that save into one folder take turns.

The operating system frees the lock when its holder dies. The lock's file exists only while a run
saves.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LOCK_NAME = ".ranktool.lock"


@contextmanager
def locked(folder: Path) -> Iterator[str | None]:
    """Wait for any other run to finish saving. Gives None, or the reason why there is no lock."""
    from filelock import FileLock

    path, refusal = folder / LOCK_NAME, None
    # Colleagues who share the folder must be able to open the file. A soft lock is refused
    # because a killed run could leave it held.
    lock = FileLock(path, mode=0o666, fallback_to_soft=False)
    try:
        lock.acquire()
    except OSError as error:
        refusal = str(error.strerror)
    try:
        yield refusal
    finally:
        # Before the release, so that a waiting run sees that it must make a new file. Windows
        # refuses to remove an open file, and there filelock removes it after the release.
        with suppress(OSError):
            path.unlink()
        lock.release()


def wait_for_writer(folder: Path) -> None:
    """Wait for any run that is saving in the folder to finish."""
    if os.path.lexists(folder / LOCK_NAME):
        with locked(folder):
            pass
