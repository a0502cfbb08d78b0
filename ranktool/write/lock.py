"""Makes runs into one folder take turns.

The lock is on a file that is open for writing, which NFS requires. It dies with its holder, and
the file is there only while a run saves.
"""

import errno
import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LOCK_NAME = ".ranktool.lock"


@contextmanager
def locked(folder: Path) -> Iterator[str | None]:
    """Wait for any other run to finish saving. Gives None, or the reason why there is no lock."""
    path = folder / LOCK_NAME
    while True:
        descriptor = _open(path)
        try:
            refusal = _lock(descriptor, fcntl.LOCK_EX)
            if refusal or _is_named(descriptor, path):  # or else the last holder has removed it
                try:
                    yield refusal
                finally:
                    with suppress(OSError):
                        path.unlink()
                return
        finally:
            os.close(descriptor)


def wait_for_writer(folder: Path) -> None:
    """Wait for any run to finish saving, without writing to the folder."""
    with suppress(OSError), (folder / LOCK_NAME).open("rb") as stream:
        _lock(stream.fileno(), fcntl.LOCK_SH)


def _open(path: Path) -> int:
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
    except PermissionError:  # another user's file, which a local disk lets us lock all the same
        return os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o666)


def _lock(descriptor: int, kind: int) -> str | None:
    try:
        fcntl.flock(descriptor, kind)
    except OSError as error:
        return str(error.strerror)
    return None


def _is_named(descriptor: int, path: Path) -> bool:
    """It opens the file, as NFS may answer `stat` from a cache."""
    try:
        with path.open("rb") as named:
            return os.path.samestat(os.fstat(descriptor), os.fstat(named.fileno()))
    except OSError as error:
        if error.errno in (errno.ENOENT, errno.ESTALE):
            return False
        raise
