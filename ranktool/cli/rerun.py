"""Repeats, or checks, the run that a manifest records."""

import csv
import hashlib
import io
import os
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from itertools import zip_longest
from pathlib import Path
from typing import Any

from ranktool.cli.run import Run
from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.shared.calling import KeywordsOf
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.declaration import declared_options, names_in
from ranktool.options.running import OutputOptions, PlaceOptions, RerunOptions, SeedOptions
from ranktool.read import paths_of
from ranktool.read.saved import MANIFEST_REMEDY, Saved, manifest_record
from ranktool.version import __version__
from ranktool.write.console import Console
from ranktool.write.folder import file_hash, is_output_name, set_aside, wait_for_writer
from ranktool.write.tsv import DIGITS, TableFile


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
        """Whether the saved files were intact and, with `check`, no table would differ."""
        return not self.altered and not self.differing


@KeywordsOf(RerunOptions)
def rerun(manifest: str | os.PathLike[str], /, **options: Any) -> Rerun:
    """Repeat the run that a manifest records.

    It saves the files that the command would, and reports on standard error. In the result, `ran`
    says whether anything was computed, and `changes` how the inputs or the version have changed.
    `altered` names the saved files that were missing or edited, and `differing` the tables that
    `check` found would change; `matches` is true if there are neither. `failures` has the parts of
    the new run that failed.

    >>> import tempfile
    >>> import ranktool
    >>> with tempfile.TemporaryDirectory() as results:
    ...     _ = ranktool.simulate().save(results, plot_format="none")
    ...     found = ranktool.rerun(f"{results}/simulate.manifest.json", check=True, quiet=True)
    >>> found.matches, found.differing
    (True, ())
    """
    return repeat(os.fsdecode(manifest), RerunOptions(**options))


def repeat(manifest: str, options: RerunOptions) -> Rerun:
    if options.check and options.out:
        raise InputError(
            f"{as_typed(check=True)} writes nothing, so it takes no {as_typed('out')}. Leave one "
            "of them out."
        )
    console, home = Console(options.quiet), Path(manifest).parent
    out = str(home) if options.out is None else options.out
    wait_for_writer(home)
    aside = set_aside(Path(manifest))  # where it stays if a run is killed while it saves
    was_killed = not os.path.lexists(manifest) and os.path.lexists(aside)
    stored = Saved(Path(manifest), manifest_record(str(aside) if was_killed else manifest))
    record = stored.record
    try:
        own_options = _stored_options(stored, options)
        found = {source["path"]: _locate(source, home) for source in record["inputs"]}
    except InputError as error:
        raise InputError(f"{manifest}: {error}") from None
    altered = [name for name, own in stored.outputs.items() if file_hash(Path(out, name)) != own]
    altered += [Path(manifest).name] if was_killed else []
    changed_inputs = [
        f"Input {source['path']} has changed since the run."
        for source in record["inputs"]
        if found[source["path"]][1] != source["sha256"]
    ]
    versions = [_versions(stored)] if stored.version != __version__ else []
    report = Rerun(ran=True, changes=(*changed_inputs, *versions), altered=tuple(altered))
    if options.if_changed and not (report.changes or altered or record.get("failures")):
        console.say("Nothing has changed, so nothing was done.")
        return replace(report, ran=False)
    if options.if_changed:  # with `if_changed` a change is expected, so it is no warning
        console.remark(report.changes, ())
    else:  # a check finds out for itself whether the version matters
        console.remark((), changed_inputs if options.check else report.changes)
    plots, folder = record["options"]["plot_format"], None if options.check else out
    output = OutputOptions(out=folder, plot_format=plots, quiet=options.quiet)
    moved = {path: str(location) for path, (location, _) in found.items()}
    run = Run(stored.command, record["arguments"], own_options, output, moved)
    if not options.check:
        return replace(report, failures=run.perform().failures)
    report = replace(report, differing=_differing_tables(run, stored))
    _say_verdict(report, stored, console)
    return report


def _differing_tables(run: Run, stored: Saved) -> tuple[str, ...]:
    """The saved tables that a new run would change. Another version may have further ones."""
    fresh, is_same_version = run.tables(), stored.version == __version__
    saved, folder = stored.hashes, stored.path.parent
    changed = {
        name
        for name, sha256 in saved.items()
        if name not in fresh
        or not tables_agree(fresh[name], folder / name, sha256, same_columns=is_same_version)
    }
    return tuple(sorted(changed | (fresh.keys() - saved.keys()) if is_same_version else changed))


def _say_verdict(report: Rerun, stored: Saved, console: Console) -> None:
    is_other_version = stored.version != __version__
    if is_other_version and not report.differing:
        console.say(_versions(stored))
    if report.altered:
        console.fail(f"Missing, or not what the manifest records: {', '.join(report.altered)}.")
    if report.differing:
        difference = f"A new run would differ in {', '.join(report.differing)}."
        if is_other_version:
            difference += (
                f" {_versions(stored)} The result may have been corrected between the two. To see "
                f"the new one beside the old, use {as_called('rerun', out='NEW_FOLDER')}."
            )
        console.fail(difference)
    if report.matches:
        extent = ", in the columns that both versions have" if is_other_version else ""
        console.say(f"A new run gives the same tables{extent}, and the saved files are intact.")


def _versions(stored: Saved) -> str:
    return f"The run was made with ranktool {stored.version}; this is {__version__}."


def _locate(source: Any, home: Path) -> tuple[Path, str | None]:
    """Where an input is now, and its hash. Its place relative to the manifest comes first."""
    path, way = source["path"], source.get("from_manifest")
    if way is None:
        raise InputError(
            f"the input {path} was a pipe, which cannot be read again. Save it to a file and run "
            f"the command on that; its sha256 was {source['sha256']}."
        )
    if (beside := home / way).is_file():
        return beside, file_hash(beside)
    typed = Path(source.get("absolute") or path)  # only schema 1 has it
    # From another working folder, a relative path may lead to an unrelated file.
    if (digest := file_hash(typed)) and (typed.is_absolute() or digest == source["sha256"]):
        return typed, digest
    raise InputError(
        f"the input {path} is not at {way} from the manifest. Put it back there, or run the command "
        "anew."
    )


def _stored_options(saved: Saved, place: PlaceOptions) -> SeedOptions:
    """A manifest is data: it can name only our commands and their options.

    `place` says where to run, since a manifest's own scheduler is not to be trusted.
    """
    record, command = saved.record, saved.command
    if command not in COMMANDS:
        raise InputError(f"ranktool has no analysis {quoted(command)}. {MANIFEST_REMEDY}")
    if held := record.get("in_memory"):
        raise InputError(
            f"this run cannot be repeated, as it took {examples(held)} from Python's memory. Run "
            "your script again, or give it files and the names of rankers."
        )
    group = COMMANDS[command].options
    # What followed the data then must follow them now: the data may have changed.
    given = record["options"].keys() - {*record["automatic"], "plot_format"}
    if unknown := given - names_in(group):
        raise InputError(f"{command} has no option {examples(sorted(unknown))}. Upgrade ranktool.")
    values = {name: record["options"][name] for name in given}
    values |= {name: getattr(place, name) for name in names_in(PlaceOptions) & names_in(group)}
    options = group(**values)
    files = (getattr(options, one.name) for one in declared_options(group) if one.file)
    named = {*record["arguments"], *(path for file in files for path in paths_of(file) or ())}
    if unlisted := named - {source["path"] for source in record["inputs"]}:
        raise InputError(
            f"its inputs do not list {examples(sorted(unlisted))}. Run the command anew."
        )
    if strangers := [name for name in saved.outputs if not is_output_name(command, name)]:
        raise InputError(f"{command} writes no {examples(strangers)}. Run it anew.")
    return options


def tables_agree(fresh: TableFile, saved: Path, sha256: str, *, same_columns: bool) -> bool:
    """Whether `fresh` is the table with this hash, but for the last digit of its numbers.

    Without `same_columns`, only the columns that both have are compared. A hash can show neither
    that nor that numbers are close, so these allowances need the `saved` file intact.
    """
    digest = hashlib.sha256()
    for chunk in fresh.chunks():
        digest.update(chunk)
    if digest.hexdigest() == sha256:
        return True
    if file_hash(saved) != sha256:
        return False
    with saved.open(encoding="utf-8", newline="") as stream:
        lines = (
            line for chunk in fresh.chunks() for line in io.StringIO(chunk.decode(), newline="")
        )
        old_rows, new_rows = (csv.DictReader(text, delimiter="\t") for text in (stream, lines))
        old_header, new_header = old_rows.fieldnames or [], new_rows.fieldnames or []
        columns = zip(new_header, fresh.columns.values(), strict=True)
        is_real = {name: own.dtype.kind == "f" for name, own in columns if name in old_header}
        if not is_real or (same_columns and old_header != new_header):
            return False
        return all(
            old and new and (old[name] == new[name] or (real and _are_close(old[name], new[name])))
            for old, new in zip_longest(old_rows, new_rows)
            for name, real in is_real.items()
        )


def _are_close(one: str, other: str) -> bool:
    """Whether two numbers are at most one unit apart in the last digit that tables show."""
    try:
        a, b = Decimal(one), Decimal(other)
    except InvalidOperation:  # an empty cell
        return False
    if not (a.is_finite() and b.is_finite()) or 0 in (a, b):
        return False
    return abs(a - b) <= Decimal(10) ** (min(a.adjusted(), b.adjusted()) - DIGITS + 1)
