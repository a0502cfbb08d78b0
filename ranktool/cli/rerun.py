"""Repeats, or checks, the run that a manifest records."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ranktool.cli.run import Run
from ranktool.errors import InputError
from ranktool.manifest.reading import StoredInput, StoredRun, read_manifest
from ranktool.options.output import OutputOptions
from ranktool.options.rerun import RerunOptions
from ranktool.version import __version__
from ranktool.wording import examples
from ranktool.write.console import Console
from ranktool.write.files import table_files
from ranktool.write.folder import file_hash, is_output_name, locked


@dataclass(frozen=True, kw_only=True)
class Rerun:
    """What `rerun` found, and whether it ran."""

    ran: bool
    changes: tuple[str, ...]  # to the inputs or the version, in words
    altered: tuple[str, ...]  # the saved files that were not what the manifest records
    differing: tuple[str, ...] = ()  # with `check`: the tables that a new run would change
    failures: tuple[str, ...] = ()  # the parts of the new run that failed

    @property
    def matches(self) -> bool:
        return not self.altered and not self.differing


def rerun(manifest: str | os.PathLike[str], /, **options: Any) -> Rerun:
    """Repeat the run that a manifest records, saving its files as the command does.

    The keywords are `check`, `if_changed`, `out`, `jobs`, `scheduler` and `quiet`.
    """
    return repeat(os.fsdecode(manifest), RerunOptions(**options))


def repeat(manifest: str, options: RerunOptions) -> Rerun:
    if options.check and options.out:
        raise InputError("--check writes nothing, so it takes no --out. Leave one of them out.")
    console, home = Console(options.quiet), Path(manifest).parent
    out = home if options.out is None else Path(options.out)
    stored = read_manifest(manifest, options)
    if strangers := [name for name in stored.outputs if not is_output_name(stored.command, name)]:
        raise InputError(
            f"{manifest}: {stored.command} writes no {examples(strangers)}. Run it anew."
        )
    found = {each.path: _locate(each, home, manifest) for each in stored.inputs}
    changes = [
        f"Input {each.path} has changed since the run."
        for each in stored.inputs
        if found[each.path][1] != each.sha256
    ]
    if stored.version != __version__:
        changes.append(f"The run was made with ranktool {stored.version}; this is {__version__}.")
    altered = _altered_outputs(stored, out)
    report = Rerun(ran=True, changes=tuple(changes), altered=tuple(altered))
    if options.if_changed and not changes and not altered and not stored.failures:
        console.say("Nothing has changed, so nothing was done.")
        return replace(report, ran=False)
    # A change is what --if-changed waits for, and no cause for alarm.
    console.remark(*((changes, ()) if options.if_changed else ((), changes)))
    output = OutputOptions(
        out=None if options.check else str(out), plot_format=stored.plot_format, quiet=options.quiet
    )
    moved = {path: str(location) for path, (location, _) in found.items()}
    run = Run(stored.command, stored.arguments, stored.options, output, moved)
    if options.check:
        return replace(report, differing=_check(run, stored, altered, console))
    return replace(report, failures=run.perform().failures)


def _check(run: Run, stored: StoredRun, altered: list[str], console: Console) -> tuple[str, ...]:
    fresh = {name: _hash(chunks) for name, chunks in table_files(stored.command, run.compute())}
    tables = sorted({*fresh, *(name for name in stored.outputs if name.endswith(".tsv"))})
    differing = [name for name in tables if fresh.get(name) != stored.outputs.get(name)]
    if altered:
        console.fail(f"Missing, or not what the manifest records: {', '.join(altered)}.")
    if differing:
        console.fail(f"A new run would differ in {', '.join(differing)}.")
    if not altered and not differing:
        console.say("A new run gives the same tables, and the saved files are intact.")
    return tuple(differing)


def _locate(stored: StoredInput, home: Path, manifest: str) -> tuple[Path, str | None]:
    """Where an input is now, and its hash. Its place relative to the manifest comes first."""
    if stored.from_manifest is None or stored.absolute is None:
        raise InputError(
            f"{manifest}: the input {stored.path} was a pipe, which cannot be read again. Save "
            f"it to a file and run the command on that; its sha256 was {stored.sha256}."
        )
    for place in home / stored.from_manifest, Path(stored.absolute):
        if place.is_file():
            return place, file_hash(place)
    raise InputError(
        f"{manifest}: the input {stored.path} is neither at {stored.from_manifest} from the "
        f"manifest nor at {stored.absolute}. Put it back in one of those places."
    )


def _altered_outputs(stored: StoredRun, folder: Path) -> list[str]:
    if not folder.is_dir():
        return list(stored.outputs)
    with locked(folder):
        return [
            name for name, digest in stored.outputs.items() if file_hash(folder / name) != digest
        ]


def _hash(chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.hexdigest()
