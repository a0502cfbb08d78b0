"""The record of a run. `manifest.schema.json` describes it."""

import json
import math
import os
import platform
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ranktool.options.declaration import declared_options
from ranktool.options.running import SeedOptions
from ranktool.result import Result
from ranktool.version import SCHEMA_VERSION, __version__

if TYPE_CHECKING:
    from ranktool.read import InputRecord

_LIBRARIES = ("numpy", "scipy", "pandas", "pyarrow", "numba", "sklearn", "matplotlib")


class Record:
    """What was run, in plain values: it keeps no data alive, and can be pickled."""

    def __init__(
        self,
        command: str,
        paths: Sequence[str] | None,
        options: SeedOptions,
        inputs: Sequence["InputRecord"],
        started: datetime,
    ) -> None:
        """`paths` is None for data held in Python."""
        given = {one.name: getattr(options, one.name) for one in declared_options(type(options))}
        objects = [name for name, value in given.items() if not _can_be_typed(value)]
        held = ["data"] if paths is None and options.argument else []
        self.command, self.arguments = command, paths or []
        self.options = given | dict.fromkeys(objects)
        self.in_memory = [name for name in (*held, *objects) if name != "scheduler"]
        # The working folder may change before the result is saved.
        self.inputs = [
            replace(read, location=str(Path(read.location).absolute())) for read in inputs
        ]
        self.started, self.finished = started, datetime.now(UTC)

    def encode(
        self,
        result: Result,
        folder: Path,
        plot_format: str,
        outputs: Mapping[str, str],
        further_warnings: Sequence[str],
    ) -> bytes:
        """The manifest's JSON, given the hash of each saved file."""
        automatic = {
            name: value
            for name, value in result.resolved.items()
            if self.options.get(name, 0) in (None, ())
        }
        loaded = {
            name: sys.modules[name].__version__ for name in _LIBRARIES if sys.modules.get(name)
        }
        record = {
            "schema_version": SCHEMA_VERSION,
            "version": __version__,
            "command": self.command,
            "arguments": self.arguments,
            "options": {**self.options, **automatic, "plot_format": plot_format},
            "automatic": sorted(automatic),
            "seed": self.options["seed"],
            "inputs": [_input(read, folder) for read in self.inputs],
            **({"in_memory": self.in_memory} if self.in_memory else {}),
            "outputs": [{"name": name, "sha256": digest} for name, digest in outputs.items()],
            "summary": result.summary,
            "finding": result.finding,
            "notes": result.notes,
            "warnings": [*result.warnings, *further_warnings],
            "failures": result.failures,
            "started": self.started.isoformat(timespec="seconds"),
            "finished": self.finished.isoformat(timespec="seconds"),
            "seconds": round((self.finished - self.started).total_seconds(), 3),
            "libraries": {"python": platform.python_version(), **loaded},
        }
        return (json.dumps(_plain(record), indent=2, allow_nan=False) + "\n").encode()


def _can_be_typed(value: object) -> bool:
    if isinstance(value, tuple):
        return all(isinstance(entry, str) for entry in value)
    return isinstance(value, str | int | float | None)


def _input(record: "InputRecord", folder: Path) -> dict[str, Any]:
    return {
        "path": record.path,
        "from_manifest": None if record.is_pipe else _way_to(record, folder.resolve()),
        "sha256": record.sha256,
        "read": record.how,
    }


def _way_to(record: "InputRecord", folder: Path) -> str:
    # Folders are resolved so that ".." leads where it seems to; a linked file stays a link.
    location = Path(record.location)
    absolute = location.parent.resolve() / location.name
    if absolute.drive != folder.drive:  # on Windows, no relative path leads there
        return record.path
    return os.path.relpath(absolute, folder)


def _plain(value: Any) -> Any:
    """The value as strict JSON allows it: without NaN, infinity or NumPy types."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
