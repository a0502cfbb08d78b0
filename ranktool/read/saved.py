"""A result that an earlier run saved: its manifest, and the tables beside it."""

import csv
import hashlib
import io
import json
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

import jsonschema

from ranktool.errors import InputError
from ranktool.options.reading import LimitOptions
from ranktool.read.migration import migrated
from ranktool.read.source.loading import load
from ranktool.tabular.dialect import unescaped
from ranktool.version import SCHEMA_VERSION

MANIFEST_SUFFIX = ".manifest.json"
MANIFEST_REMEDY = "Name a COMMAND.manifest.json as --out wrote it."


def manifest_record(path: str) -> Any:
    """The manifest's JSON, checked against the schema and brought up to date."""
    content = load(path, LimitOptions()).content
    try:
        record = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: this is not JSON ({error}). {MANIFEST_REMEDY}") from None
    version = record.get("schema_version") if isinstance(record, dict) else None
    if isinstance(version, int) and version > SCHEMA_VERSION:
        raise InputError(
            f"{path}: a newer ranktool wrote this, with schema_version {version}; this one reads "
            f"up to {SCHEMA_VERSION}. Upgrade ranktool."
        )
    schema = json.loads(files("ranktool").joinpath("manifest.schema.json").read_bytes())
    if fault := next(jsonschema.Draft202012Validator(schema).iter_errors(record), None):
        cause = f"at {fault.json_path}, {fault.message[:200]}"
        raise InputError(f"{path}: this is not a valid manifest: {cause}. {MANIFEST_REMEDY}")
    return migrated(record)


@dataclass(frozen=True)
class Saved:
    path: Path  # of the manifest
    record: Any

    @property
    def command(self) -> str:
        return str(self.record["command"])

    @property
    def version(self) -> str:
        return str(self.record["version"])

    @property
    def outputs(self) -> dict[str, str]:
        """The hash of each file, by its name."""
        return {one["name"]: one["sha256"] for one in self.record["outputs"]}

    @property
    def hashes(self) -> dict[str, str]:
        """The same for the tables."""
        return {Path(name).name: own for name, own in self.outputs.items() if name.endswith(".tsv")}

    @property
    def is_bare(self) -> bool:
        """Whether the manifest was kept without any of its files."""
        return not any((self.path.parent / Path(name).name).exists() for name in self.outputs)

    def check_tables(self) -> None:
        for name in self.hashes:
            self._content(name)

    def table(self, name: str) -> dict[str, list[str]] | None:
        """The cells of each column; None if the run saved no such table."""
        if name not in self.hashes:
            return None
        text = io.StringIO(self._content(name).decode(), newline="")
        header, *rows = csv.reader(text, delimiter="\t")
        return {
            unescaped(heading): [unescaped(row[j]) for row in rows]
            for j, heading in enumerate(header)
        }

    def _content(self, name: str) -> bytes:
        path, remedy = self.path.parent / name, "Restore it, or run that analysis again."
        try:
            content = path.read_bytes()
        except OSError as error:
            raise InputError(
                f"{path}: this saved table cannot be read ({error.strerror}). {remedy}"
            ) from None
        if hashlib.sha256(content).hexdigest() != self.hashes[name]:
            raise InputError(
                f"{path}: this table is damaged, or was edited since it was saved. {remedy}"
            )
        return content
