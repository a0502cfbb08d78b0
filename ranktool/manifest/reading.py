"""A stored manifest. It is data: it can name only our own commands and their options."""

from dataclasses import dataclass, fields
from typing import Any

from ranktool.commands.catalogue import COMMANDS
from ranktool.errors import InputError
from ranktool.messages.wording import examples, quoted
from ranktool.options.declaration import declared_options, names_in
from ranktool.options.running import PlaceOptions, SeedOptions
from ranktool.read import paths_of
from ranktool.read.saved import MANIFEST_REMEDY, manifest_record


@dataclass(frozen=True)
class StoredInput:
    path: str
    from_manifest: str | None
    absolute: str | None  # only schema 1 has it
    sha256: str


@dataclass(frozen=True, kw_only=True)
class StoredRun:
    version: str
    command: str
    arguments: list[str]
    options: SeedOptions
    plot_format: Any
    inputs: list[StoredInput]
    outputs: dict[str, str]  # name to sha256
    failures: list[str]


def read_manifest(path: str, place: PlaceOptions) -> StoredRun:
    """`place` says where to run, since a manifest's own scheduler is not to be trusted."""
    record = _valid_record(path)
    try:
        options = _options(record, place)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    inputs = [
        StoredInput(**{field.name: entry.get(field.name) for field in fields(StoredInput)})
        for entry in record["inputs"]
    ]
    file_options = [declared.name for declared in declared_options(type(options)) if declared.file]
    named = set(record["arguments"])
    for name in file_options:
        named.update(paths_of(getattr(options, name)) or ())
    if unlisted := named - {stored.path for stored in inputs}:
        raise InputError(
            f"{path}: its inputs do not list {examples(sorted(unlisted))}. Run the command anew."
        )
    return StoredRun(
        version=record["version"],
        command=record["command"],
        arguments=record["arguments"],
        options=options,
        plot_format=record["options"]["plot_format"],
        inputs=inputs,
        outputs={output["name"]: output["sha256"] for output in record["outputs"]},
        failures=record.get("failures", []),
    )


def _valid_record(path: str) -> Any:
    record = manifest_record(path)
    if record["command"] not in COMMANDS:
        raise InputError(
            f"{path}: ranktool has no analysis {quoted(record['command'])}. {MANIFEST_REMEDY}"
        )
    if held := record.get("in_memory"):
        raise InputError(
            f"{path}: this run cannot be repeated, as it took {examples(held)} from Python's "
            "memory. Run your script again, or give it files and the names of rankers."
        )
    return record


def _options(record: Any, place: PlaceOptions) -> SeedOptions:
    group = COMMANDS[record["command"]].options
    known = names_in(group)
    given = record["options"].keys() - set(record["automatic"])
    if unknown := given - known - {"plot_format"}:
        raise InputError(
            f"{record['command']} has no option {examples(sorted(unknown))}. Upgrade ranktool."
        )
    # What followed the data then must follow them now: the data may have changed.
    values = {name: record["options"][name] for name in given}
    values |= {name: getattr(place, name) for name in names_in(PlaceOptions)}
    return group(**{name: value for name, value in values.items() if name in known})
