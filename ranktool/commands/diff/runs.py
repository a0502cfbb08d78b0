"""Finds the two saved runs, and says how what went into them differs."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed, flag_of, in_shell
from ranktool.messages.wording import counted, examples
from ranktool.options.declaration import declared_options, names_in
from ranktool.options.reading import LimitOptions
from ranktool.read import InputRecord, Inputs
from ranktool.read.saved import MANIFEST_SUFFIX, Saved, manifest_record
from ranktool.write.folder import file_hash

# These change no result, or only its Monte Carlo noise.
_NO_EFFECT = {"jobs", "scheduler", "plot_format", "title", "export"}
_NO_EFFECT |= names_in(LimitOptions) - {"seed"}
_MONTE_CARLO = {"seed", "permutations", "resamples", "fills", "imputations", "times", "runs"}


def saved_runs(names: Sequence[str], inputs: Inputs) -> tuple[Saved, Saved]:
    if len(names) != 2:
        raise InputError("Two saved results are needed, OLD and NEW: folders, or their manifests.")
    places = [Path(inputs.moved.get(name, name)) for name in names]
    found = [_runs_in(place) for place in places]
    common = sorted(found[0].keys() & found[1].keys())
    if not common:
        raise InputError(
            f"{names[0]} holds a result of {examples(found[0])}, and {names[1]} of "
            f"{examples(found[1])}. Only results of the same command can be compared."
        )
    if len(common) > 1:
        raise InputError(
            f"Both folders hold results of {examples(common, 20)}. Name one's manifest, as in "
            f"{places[1] / (common[0] + MANIFEST_SUFFIX)}."
        )
    old, new = (Saved(runs[common[0]], manifest_record(str(runs[common[0]]))) for runs in found)
    for name, place, run in zip(names, places, (old, new), strict=True):
        inputs.records.append(InputRecord(name, str(run.path), file_hash(run.path), False, {}))
        if place.is_dir() or not run.is_bare:
            run.check_tables()
    return old, new


def _runs_in(place: Path) -> dict[str, Path]:
    """The manifests by their command. An earlier `diff` beside them is no rival."""
    if not place.is_dir():
        return {manifest_record(str(place))["command"]: place}
    paths = sorted(place.glob(f"*{MANIFEST_SUFFIX}"))
    found = {path.name.removesuffix(MANIFEST_SUFFIX): path for path in paths}
    if not found:
        raise InputError(
            f"{place}: there is no manifest here. Name a folder that {as_typed('out')} wrote."
        )
    return {name: path for name, path in found.items() if name != "diff"} or found


def changed_inputs(old: Saved, new: Saved) -> dict[str, list[str]]:
    """A file that was only moved or renamed has not changed."""
    before, after = (
        {one["path"]: one["sha256"] for one in run.record["inputs"]} for run in (old, new)
    )
    gone = [path for path, digest in before.items() if digest not in after.values()]
    come = [path for path, digest in after.items() if digest not in before.values()]
    return {
        "added": [path for path in come if path not in gone],
        "removed": [path for path in gone if path not in come],
        "edited": [path for path in come if path in gone],
    }


def changed_options(old: Saved, new: Saved) -> dict[str, list[Any]]:
    """The old and the new value of each that was set. One that a version lacks counts as unset."""
    declared = declared_options(COMMANDS[new.command].options) if new.command in COMMANDS else ()
    defaults = {one.name: [*one.default] if one.default == () else one.default for one in declared}
    before, after = (defaults | _chosen(run) for run in (old, new))
    for name in old.record.get("detected", ()):  # a run that detects it too has changed nothing
        if after.get(name) == defaults.get(name):
            after[name] = before[name]
    files = {one.name for one in declared if one.file}  # their content is compared, not their path
    return {
        name: [before.get(name), after.get(name)]
        for name in sorted({*before, *after} - _NO_EFFECT)
        if before.get(name) != after.get(name)
        and not (name in files and before[name] and after[name])
    }


def _chosen(run: Saved) -> dict[str, Any]:
    options, automatic = run.record["options"], run.record["automatic"]
    return {name: value for name, value in options.items() if name not in automatic}


def differ_only_by_chance(old: Saved, new: Saved) -> bool:
    """Whether the same version analysed the same files in the same way, but for its random numbers."""
    if any("in_memory" in run.record for run in (old, new)):  # such data have no hash
        return False
    noise = set() if new.command == "simulate" else _MONTE_CARLO
    contents = [sorted(one["sha256"] for one in run.record["inputs"]) for run in (old, new)]
    is_same = old.version == new.version and contents[0] == contents[1]
    return is_same and changed_options(old, new).keys() <= noise


def causes(old: Saved, new: Saved) -> Iterator[str]:
    for verb, paths in changed_inputs(old, new).items():
        if paths:
            yield f"{counted(len(paths), 'input')} {verb}: {examples(paths, 10)}."
    for name, values in changed_options(old, new).items():
        before, after = ("unset" if value in (None, []) else repr(value) for value in values)
        yield f"{flag_of(name) if in_shell() else name} was {before}, and is now {after}."
    if old.version != new.version:
        yield f"ranktool was {old.version}, and is now {new.version}."
