"""The output folder: all of a run's files, or none."""

import errno
import hashlib
import json
import os
import re
import shutil
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from ranktool.errors import InputError, RanktoolError
from ranktool.messages.spelling import as_typed
from ranktool.write.signals import signals_held

_LOCK_NAME = ".ranktool.lock"
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


def manifest_name(command: str) -> str:
    return f"{command}.manifest.json"


def set_aside(manifest: Path) -> Path:
    """The path to which the old manifest is moved while its files are replaced."""
    return manifest.parent / f".{manifest.name}.old"


def is_output_name(command: str, name: str) -> bool:
    """Whether the command could have written this. A manifest can name no other file."""
    return (
        re.fullmatch(rf"{command}(_[a-z0-9_-]+)?\.(tsv|png|svg|pdf|html|rnk|run)", name) is not None
    )


def file_hash(path: Path) -> str | None:
    """The file's SHA-256; None if there is no such regular file."""
    if not path.is_file():
        return None
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def writable(name: str | None) -> Path:
    """The folder of this name. Raises, before any work is done, if it cannot be written."""
    if not name:  # as from an unset shell variable
        raise InputError(f"{as_typed('out')} is empty. Name a folder, or '.' for this one.")
    folder = Path(name)
    nearest = next(filter(os.path.lexists, (folder, *folder.absolute().parents)))
    if not nearest.is_dir():
        raise _unwritable(folder, f"{nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise _unwritable(folder, "permission denied")
    return folder


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Runs that save into one folder take turns."""
    from filelock import FileLock

    with FileLock(folder / _LOCK_NAME, mode=0o666):  # colleagues may share the folder
        try:
            yield
        finally:
            with suppress(OSError):  # Windows refuses, and there filelock removes it
                (folder / _LOCK_NAME).unlink()


def wait_for_writer(folder: Path) -> None:
    """Wait for any run that is saving there. A folder that cannot be written has none of ours."""
    if os.path.lexists(folder / _LOCK_NAME):
        with suppress(OSError), locked(folder):
            pass


def publish(
    folder: Path,
    command: str,
    files: Iterable[tuple[str, Iterable[bytes]]],
    manifest: Callable[[dict[str, str], list[str]], bytes],
    inputs: Sequence[str],
) -> tuple[list[str], list[str]]:
    """Write the files aside, then rename them. Returns their names, and any warnings.

    `manifest` is given the files' hashes and those warnings.
    """
    stage = folder / f".{command}.partial-{uuid.uuid4().hex[:8]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            _clear_leftovers(folder, command, inputs)
            try:
                stage.mkdir()
                hashes = {name: _write(stage / name, chunks) for name, chunks in files}
                names = [*hashes, manifest_name(command)]
                _check_targets(folder, names, inputs)
                kept = {
                    name: _free_name(folder, name) for name in _not_ours(folder, command, hashes)
                }
                warnings = [_moved(folder, command, *pair) for pair in kept.items()]
                _write(stage / manifest_name(command), [manifest(hashes, warnings)])
            except BaseException:
                with signals_held():
                    shutil.rmtree(stage, ignore_errors=True)
                raise
            with signals_held():
                # If this fails, the stage stays: its manifest tells the next run what to clear.
                _move_in(stage, command, names, kept, inputs)
                shutil.rmtree(stage, ignore_errors=True)
    except OSError as error:
        if error.errno in _NO_ROOM:
            cause = f"The results could not be saved in {folder}: {error.strerror}."
            raise RanktoolError(f"{cause} Make room, and run it again.") from error
        raise _unwritable(folder, error.strerror) from error
    return names, warnings


def _move_in(
    stage: Path, command: str, names: Sequence[str], kept: Mapping[str, str], inputs: Sequence[str]
) -> None:
    """The old manifest goes first and the new one comes last, so neither sees a mixed folder."""
    folder = stage.parent
    manifest = folder / manifest_name(command)
    if manifest.name not in kept:
        with suppress(FileNotFoundError):
            manifest.replace(set_aside(manifest))
    for name, new_name in kept.items():
        (folder / name).replace(folder / new_name)
    _remove(folder, _listed(set_aside(manifest), command), keep=names, inputs=inputs)
    for name in names:
        (stage / name).replace(folder / name)
    set_aside(manifest).unlink(missing_ok=True)
    _sync(folder)


def _not_ours(folder: Path, command: str, hashes: Mapping[str, str]) -> Iterator[str]:
    """The files in the way of the new ones whose content would be lost: the user's, or edited."""
    manifest, earlier = folder / manifest_name(command), _last_written(folder, command)
    for name, digest in hashes.items():
        path = folder / name
        if os.path.lexists(path) and file_hash(path) not in (digest, earlier.get(name, digest)):
            yield name
    if os.path.lexists(manifest) and not earlier:
        yield manifest.name


def _free_name(folder: Path, name: str) -> str:
    """`sra.kept1.tsv` for `sra.tsv`. No command writes or removes such a name."""
    path = Path(name)
    numbered = (f"{path.stem}.kept{number}{path.suffix}" for number in count(1))
    return next(one for one in numbered if not os.path.lexists(folder / one))


def _moved(folder: Path, command: str, name: str, new_name: str) -> str:
    return (
        f"{folder / name} was edited, or did not come from the last run of {command} there. It is "
        f"kept as {new_name}."
    )


def _unwritable(folder: Path, cause: str | None) -> InputError:
    return InputError(
        f"{as_typed(out=str(folder))} cannot be written: {cause}. Name another folder."
    )


def _sync(folder: Path) -> None:
    """Make the new names outlast a power cut, where the file system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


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
    return path.exists() and any(Path(name).exists() and path.samefile(name) for name in inputs)


def _check_targets(folder: Path, names: Sequence[str], inputs: Sequence[str]) -> None:
    for name in names:
        if _is_input(folder / name, inputs):
            raise _unwritable(folder, f"{name} would replace an input")
        if (folder / name).is_dir():
            raise _unwritable(folder, f"{name} is a folder")


def _clear_leftovers(folder: Path, command: str, inputs: Sequence[str]) -> None:
    """Undo what a killed run left: its stage, and the files that it had already moved in."""
    current = _last_written(folder, command)
    for stage in folder.glob(f".{command}.partial*"):
        staged = _listed(stage / manifest_name(command), command)
        unchanged = [name for name in staged if staged[name] == current.get(name)]
        _remove(folder, staged, keep=unchanged, inputs=inputs)
        shutil.rmtree(stage, ignore_errors=True)


def _last_written(folder: Path, command: str) -> dict[str, str]:
    manifest = folder / manifest_name(command)
    return _listed(manifest if os.path.lexists(manifest) else set_aside(manifest), command)


def _remove(
    folder: Path, hashes: dict[str, str], keep: Sequence[str], inputs: Sequence[str]
) -> None:
    """Remove an earlier run's file, unless the user has edited it since."""
    for name, digest in hashes.items():
        path = folder / name
        if name not in keep and file_hash(path) == digest and not _is_input(path, inputs):
            path.unlink(missing_ok=True)


def _listed(manifest: Path, command: str) -> dict[str, str]:
    """The hash of each file that a manifest lists; of none, if it cannot be read."""
    try:
        outputs = json.loads(manifest.read_bytes())["outputs"]
        hashes = {output["name"]: output["sha256"] for output in outputs}
        return {name: hashes[name] for name in hashes if is_output_name(command, name)}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
