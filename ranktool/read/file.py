"""A file, sheet or DataFrame that is being read: how it was stored, and what is said of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ranktool.errors import InputError
from ranktool.options.reading import Decimal, TableOptions
from ranktool.read.remarks import Remarks
from ranktool.read.source.limits import past_format_limit


@dataclass(frozen=True, kw_only=True)
class Form:
    """How a table was stored."""

    format: str = ""
    header: bool = True
    encoding: str | None = None
    sep: str | None = None
    sheet: str | None = None
    suffix: str = ""
    is_typed: bool = False  # its column names are no cells, as in JSON or a DataFrame
    indexed: bool = False  # its first column is a DataFrame's index
    transposed: bool = False
    is_mapping: bool = False  # of names to lists, so no column only labels the rows

    def for_manifest(self) -> dict[str, Any]:
        text = ["encoding", "sep"] if self.encoding else []
        rest = [name for name in ("sheet", "transposed") if getattr(self, name)]
        return {name: getattr(self, name) for name in ["format", *text, "header", *rest]}


@dataclass(frozen=True, eq=False)
class File:
    label: str  # its name in messages
    options: TableOptions
    remarks: Remarks
    form: Form = field(default_factory=Form)
    # Such as "line 7", for a row and a column's position.
    locate: Callable[[int, int], str] = lambda line, _: f"line {line:,}"

    @property
    def decimal_mark(self) -> Decimal:
        """The one that the user named, or else the one that goes with the separator."""
        return self.options.decimal or ("comma" if self.form.sep == ";" else "point")

    def place(self, row: int | None, position: int = 0) -> str:
        return self.label if row is None else f"{self.label}, {self.locate(row, position)}"

    def error(self, cause: str, row: int | None = None) -> InputError:
        return InputError(f"{self.place(row)}: {cause}")

    def warn(self, fact: str, row: int | None = None) -> None:
        self.remarks.warn(f"{self.place(row)}: {fact}")

    def note(self, fact: str) -> None:
        self.remarks.note(f"{self.label}: {fact}")

    def check_limit(self, count: int, most: int, unit: str) -> None:
        """A limit of a format that costs much memory to parse. No option lifts it."""
        if count > most:
            raise past_format_limit(self.label, most, unit)
