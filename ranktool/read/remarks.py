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

    def note(self, *messages: str) -> None:
        self.notes += [one for one in dict.fromkeys(messages) if one not in self.notes]

    def warn(self, *messages: str) -> None:
        self.warnings += [one for one in dict.fromkeys(messages) if one not in self.warnings]

    def extend(self, other: "Remarks") -> None:
        self.note(*other.notes)
        self.warn(*other.warnings)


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
