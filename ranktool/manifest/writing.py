"""The record of a run. `manifest.schema.json` describes it."""

import json
import math
import os
import platform
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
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


@dataclass(frozen=True, kw_only=True)
class Manifest:
    command: str
    arguments: Sequence[str]
    options: SeedOptions
    plot_format: str
    inputs: Sequence["InputRecord"]
    result: Result
    folder: Path
    started: datetime

    def encode(self, outputs: Mapping[str, str], further_warnings: Sequence[str]) -> bytes:
        """The manifest's JSON, given the hash of each saved file."""
        given = {
            declared.name: getattr(self.options, declared.name)
            for declared in declared_options(type(self.options))
        }
        if not isinstance(given.get("scheduler", ""), str):  # a Dask object, from Python
            given["scheduler"] = None
        automatic = {
            name: value
            for name, value in self.result.resolved.items()
            if given.get(name, 0) in (None, ())
        }
        finished = datetime.now(UTC)
        record = {
            "schema_version": SCHEMA_VERSION,
            "version": __version__,
            "command": self.command,
            "arguments": self.arguments,
            "options": given | automatic | {"plot_format": self.plot_format},
            "automatic": sorted(automatic),
            "seed": self.options.seed,
            "inputs": [self._input(read) for read in self.inputs],
            "outputs": [{"name": name, "sha256": digest} for name, digest in outputs.items()],
            "summary": self.result.summary,
            "finding": self.result.finding,
            "notes": self.result.notes,
            "warnings": [*self.result.warnings, *further_warnings],
            "failures": self.result.failures,
            "started": self.started.isoformat(timespec="seconds"),
            "finished": finished.isoformat(timespec="seconds"),
            "seconds": round((finished - self.started).total_seconds(), 3),
            "libraries": _libraries(),
        }
        return (json.dumps(_plain(record), indent=2, allow_nan=False) + "\n").encode()

    def _input(self, record: "InputRecord") -> dict[str, Any]:
        return {
            "path": record.path,
            "from_manifest": None if record.is_pipe else self._way_to(record),
            "sha256": record.sha256,
            "read": record.how,
        }

    def _way_to(self, record: "InputRecord") -> str:
        # The folder is resolved so that ".." leads where it seems to; a linked file stays a link.
        location, folder = Path(record.location), self.folder.resolve()
        absolute = location.parent.resolve() / location.name
        if absolute.drive != folder.drive:  # on Windows, no relative path leads there
            return record.path
        return os.path.relpath(absolute, folder)


def _libraries() -> dict[str, str]:
    loaded = {name: sys.modules[name].__version__ for name in _LIBRARIES if sys.modules.get(name)}
    return {"python": platform.python_version(), **loaded}


def _plain(value: Any) -> Any:
    """The value as strict JSON allows it: without NaN, infinity or NumPy types."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
