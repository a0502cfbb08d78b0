"""The output folder: all of a run's files, or none."""

import errno
import fcntl
import hashlib
import json
import os
import re
import shutil
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ranktool.errors import InputError, RanktoolError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


def manifest_name(command: str) -> str:
    return f"{command}.manifest.json"


def is_output_name(command: str, name: str) -> bool:
    """Whether the command could have written this. A manifest can name no other file."""
    return re.fullmatch(rf"{command}(_[a-z0-9_-]+)?\.(tsv|png|svg|pdf|html)", name) is not None


def file_hash(path: Path) -> str | None:
    """None where there is no such regular file."""
    if not path.is_file():
        return None
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def check_writable(folder: Path) -> None:
    """Fail before the work is done, not after."""
    nearest = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
    if not nearest.is_dir():
        raise _unwritable(folder, f"{nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise _unwritable(folder, "permission denied")


def publish(
    folder: Path,
    command: str,
    files: Iterable[tuple[str, Iterable[bytes]]],
    manifest: Callable[[dict[str, str]], bytes],
    inputs: Sequence[str],
) -> list[str]:
    """Write the files aside, then rename them, the manifest last. Returns their names."""
    stage = folder / f".{command}.partial"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            _clear_leftovers(stage, command, inputs)
            stage.mkdir()
            try:
                hashes = {name: _write(stage / name, chunks) for name, chunks in files}
                _write(stage / manifest_name(command), [manifest(hashes)])
                names = [*hashes, manifest_name(command)]
                _check_targets(folder, names, inputs)
                with _signals_held():
                    _remove_listed(folder, folder, command, keep=names, inputs=inputs)
                    for name in names:
                        (stage / name).replace(folder / name)
            finally:
                shutil.rmtree(stage, ignore_errors=True)
    except OSError as error:
        if error.errno in _NO_ROOM:
            cause = f"The results could not be saved in {folder}: {error.strerror}."
            raise RanktoolError(f"{cause} Make room, and run it again.") from error
        raise _unwritable(folder, error.strerror) from error
    return names


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for any other run in this folder. The lock leaves no file, and dies with its holder."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # some network file systems have no locks
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


def _unwritable(folder: Path, cause: str | None) -> InputError:
    return InputError(f"--out {folder} cannot be written: {cause}. Name another folder.")


def _write(path: Path, chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with path.open("wb") as stream:
        for chunk in chunks:
            stream.write(chunk)
            digest.update(chunk)
        stream.flush()
        os.fsync(stream.fileno())
    return digest.hexdigest()


def _is_input(path: Path, inputs: Sequence[str]) -> bool:
    return path.exists() and any(Path(each).exists() and path.samefile(each) for each in inputs)


def _check_targets(folder: Path, names: Sequence[str], inputs: Sequence[str]) -> None:
    for name in names:
        if _is_input(folder / name, inputs):
            raise _unwritable(folder, f"{name} would replace an input")
        if (folder / name).is_dir():
            raise _unwritable(folder, f"{name} is a folder")


def _clear_leftovers(stage: Path, command: str, inputs: Sequence[str]) -> None:
    """Undo what a killed run left: its stage, and the files that only its manifest lists."""
    if stage.exists():
        current = list(_listed(stage.parent, command))
        _remove_listed(stage.parent, stage, command, keep=current, inputs=inputs)
        shutil.rmtree(stage)


def _remove_listed(
    folder: Path, manifest_folder: Path, command: str, keep: Sequence[str], inputs: Sequence[str]
) -> None:
    """A file that the user has changed since is the user's, and stays."""
    for name, digest in _listed(manifest_folder, command).items():
        path = folder / name
        if name not in keep and file_hash(path) == digest and not _is_input(path, inputs):
            path.unlink(missing_ok=True)


def _listed(folder: Path, command: str) -> dict[str, str]:
    try:
        outputs = json.loads((folder / manifest_name(command)).read_bytes())["outputs"]
        return {o["name"]: o["sha256"] for o in outputs if is_output_name(command, o["name"])}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


@contextmanager
def _signals_held() -> Iterator[None]:
    """Let the renaming finish before Ctrl-C or SIGTERM takes effect."""
    is_main = threading.current_thread() is threading.main_thread()
    held: list[int] = []
    handlers = {
        number: signal.signal(number, lambda received, _: held.append(received))
        for number in ((signal.SIGINT, signal.SIGTERM, signal.SIGHUP) if is_main else ())
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received in held:
            signal.raise_signal(received)
