"""What the reader has to tell the user, or to ask."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from ranktool.errors import InputError

if TYPE_CHECKING:
    from ranktool.read.cells.table import Table

Answer: TypeAlias = Mapping[str, Any]  # options to add, by their Python names


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def extend(self, other: "Remarks") -> None:
        for message in other.notes:
            self.note(message)
        for message in other.warnings:
            self.warn(message)


class Question(InputError):
    """A refusal that options may settle. `answers` are untried, and the likeliest is first."""

    def __init__(
        self, cause: object, answers: Iterable[Answer] = (), table: "Table | None" = None
    ) -> None:
        super().__init__(str(cause))
        self.table = table  # whose columns the user must choose among
        self.answers = list(answers)
        self.alternatives: list[Answer] = []  # other readings, where the question might not arise


class CellToCorrect(Question):
    """A lone fault in a column. A reading that avoids it would only lose a list."""
