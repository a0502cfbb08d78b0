"""Named columns of cells, whatever kind of file they came from."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ranktool import arrow
from ranktool.dialect import distinct, unguarded
from ranktool.errors import InputError
from ranktool.options.reading import Decimal
from ranktool.rankings import Floats, Indices, Mask
from ranktool.read import numbers
from ranktool.read.numbers import Numbers
from ranktool.read.packed_names import PackedNames
from ranktool.read.rows import Integers
from ranktool.wording import examples, quoted

_SAMPLE = 60


@dataclass(eq=False)
class Column:
    name: str
    content: arrow.Arrow | Integers  # text, not yet trimmed; or a DataFrame's doubles
    position: int  # from 0, in the table as it was read
    named: bool = True

    @cached_property
    def cells(self) -> arrow.Arrow:
        return self.content.text() if isinstance(self.content, Integers) else self.content

    @property
    def key(self) -> str:
        """The header without the letter case and punctuation that programs change."""
        return header_key(self.name) if self.named else ""

    @cached_property
    def text(self) -> arrow.Arrow:
        if pa.types.is_floating(self.cells.type):
            values = arrow.to_floats(self.cells).tolist()
            return arrow.from_text([cell_text(value) for value in values])
        return pc.utf8_trim_whitespace(self.cells)

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that hold anything."""
        if isinstance(self.content, Integers):
            return [str(each) for each in self.content.values[:_SAMPLE]]
        head = Column(self.name, self.cells[:_SAMPLE], self.position)
        cells: list[str] = head.text.to_pylist()
        if all(map(numbers.is_missing, cells)):
            present = pc.invert(pc.match_substring_regex(self.text, numbers.NO_SCORE))
            cells = self.text.filter(present)[:_SAMPLE].to_pylist() or cells
        return [cell for cell in cells if cell]

    @cached_property
    def is_numeric(self) -> bool:
        return numbers.mostly_numbers(self.sample)

    @property
    def has_words(self) -> bool:
        return not all(numbers.is_number(cell) or numbers.is_missing(cell) for cell in self.sample)

    @cached_property
    def packed(self) -> PackedNames:
        return PackedNames(self.text)

    def names(self) -> list[str]:
        return list(self.packed)

    def matches(self, pattern: str) -> Mask:
        return arrow.to_mask(pc.match_substring_regex(self.text, pattern))


@dataclass(eq=False)
class Table:
    label: str
    columns: list[Column]
    locate: Callable[[int, int], str]  # "line 7" for a row and a column's position
    how: dict[str, Any] = field(default_factory=dict)  # for the manifest
    suffix: str = ""
    decimal: Decimal | None = None  # as the user named it
    used_options: Sequence[str] = ()  # that have already chosen its rows

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    def error(self, cause: str, row: int | None = None, column: Column | None = None) -> InputError:
        place = [self.label]
        if row is not None:
            place.append(self.locate(row, column.position if column else 0))
        if column is not None:
            place.append(f"column {quoted(column.name)}")
        return InputError(f"{', '.join(place)}: {cause}")

    def find(self, *names: str) -> Column | None:
        """The first of these headers that the table has."""
        found = (each for name in names for each in self.columns if each.key == header_key(name))
        return next(found, None)

    def chosen(self, name: str, flag: str) -> Column:
        """The column that an option names."""
        exact = next((each for each in self.columns if each.name == name), None)
        if column := exact or (self.find(name) if header_key(name) else None):
            return column
        known = examples((each.name for each in self.columns), 15)
        raise self.error(f"there is no column {quoted(name)}. Give {flag} one of {known}.")

    def numbers(self, column: Column) -> Numbers:
        if isinstance(column.content, Integers):
            return Numbers(column.content.values)
        if pa.types.is_floating(column.cells.type):
            return Numbers(arrow.to_floats(column.cells))
        usual: Decimal = "comma" if self.how.get("sep") == ";" else "point"
        if (self.decimal or usual) == "point" and (plain := _plain_numbers(column)) is not None:
            return plain
        try:
            spellings = numbers.plain_spellings(column.text.to_pylist(), self.decimal, usual)
        except numbers.BadNumber as bad:
            raise self.error(bad.args[1], bad.args[0], column) from None
        values = np.fromiter(map(float, spellings), float, len(spellings))
        return numbers.with_extremes(values, lambda rows: [spellings[row] for row in rows])

    def check_weights(self, column: Column, weights: Floats, rows: Indices) -> None:
        """`weights` are the column's numbers in these rows."""
        for row in rows[~((weights > 0) & (weights < np.inf))][:1]:
            cause = "a weight must be a number above zero. Correct it, or leave that list out."
            raise self.error(cause, row, column)


def header_key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def cell_text(value: object) -> str:
    """A typed cell as a person would have typed it."""
    if isinstance(value, float):
        return "" if value != value else repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def named_columns(header: Sequence[str], cells: Iterable[arrow.Arrow]) -> list[Column]:
    """Columns under distinct names. One with neither header nor content is left out."""
    names = distinct([unguarded(name) or f"column{j + 1}" for j, name in enumerate(header)])
    columns = (
        Column(name, each, j, named=bool(header[j]))
        for j, (name, each) in enumerate(zip(names, cells, strict=True))
    )
    return [column for column in columns if column.named or column.sample]


def _plain_numbers(column: Column) -> Numbers | None:
    """The quick way, for numbers spelled as programs spell them."""
    try:
        values = arrow.to_floats(column.cells)
    except pa.ArrowInvalid:
        present = pc.invert(pc.match_substring_regex(column.text, numbers.NO_SCORE))
        values = np.full(len(column.cells), np.nan)
        try:
            values[arrow.to_mask(present)] = arrow.to_floats(column.text.filter(present))
        except pa.ArrowInvalid:
            return None

    def spelled(rows: Indices) -> list[str]:
        return list(column.text.take(arrow.from_numbers(rows)).to_pylist())

    return numbers.with_extremes(values, spelled)
