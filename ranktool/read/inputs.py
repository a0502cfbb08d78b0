"""The door through which a run reads, and its record of what came in."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from ranktool.options.reading import InputOptions, Missing
from ranktool.rankings import Rankings

Data: TypeAlias = Any


@dataclass(frozen=True)
class InputRecord:
    """One file that was read."""

    path: str  # as given; "-" for standard input
    sha256: str | None  # of the bytes as stored; None unless `Inputs.hashed`
    is_pipe: bool  # it cannot be read again
    how: dict[str, Any]  # plain JSON values


@dataclass
class Inputs:
    """Reads for one run, and remembers how."""

    hashed: bool = False
    records: list[InputRecord] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    resolved: dict[str, Any] = field(default_factory=dict)  # defaults that followed the data

    def rankings(self, data: Data, options: InputOptions, *, absent: Missing) -> Rankings:
        """Read ranked lists. `absent` is the command's default `--missing` for scores."""
        if not isinstance(data, Rankings):
            raise NotImplementedError
        return data
