"""Named columns of cells, whatever kind of file they came from."""

import unicodedata
from collections.abc import Callable, Container, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.options.reading import Decimal
from ranktool.pairs import Labels
from ranktool.rankings import Floats, Indices, Mask
from ranktool.read.cells import numbers as written
from ranktool.read.cells.headings import header_key, mentions_rank
from ranktool.read.cells.numbers import UNPLACED, Numbers, is_ordinal, place_of
from ranktool.read.cells.packed_names import PackedNames
from ranktool.read.cells.selection import Selection, matches_of
from ranktool.read.file import File, Form
from ranktool.read.remarks import Question
from ranktool.tabular import arrow
from ranktool.tabular.dialect import distinct, unescaped

# What joins the names of an array that JSON or Arrow held in one cell, and the names of a tie.
NEXT, TIED = "\x00", "\x01"

_SAMPLE = 60  # cells that a column's kind is judged by


@dataclass(eq=False)
class Column:
    name: str
    cells: arrow.Arrow  # text, not yet trimmed; or a DataFrame's doubles
    position: int  # from 0, in the table as it was read
    file: File
    named: bool = True
    caption: str = ""  # "Question [choice]", where a survey has further rows of headings
    holds_arrays: bool = False
    is_measurement: bool = False  # by a row of types, as Perseus writes
    _name_keys: dict[int, Indices] = field(default_factory=dict, init=False)

    @cached_property
    def key(self) -> str:
        return header_key(self.name) if self.named else ""

    @property
    def title(self) -> str:
        return self.caption or self.name

    @cached_property
    def text(self) -> arrow.Arrow:
        if pa.types.is_floating(self.cells.type):
            values = arrow.to_floats(self.cells).tolist()
            return arrow.from_text([cell_text(value) for value in values])
        return pc.utf8_trim_whitespace(self.cells)

    def head(self, rows: int) -> list[str]:
        """The first cells, trimmed."""
        return [cell_text(cell).strip() for cell in self.cells[:rows].to_pylist()]

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that hold anything."""
        cells = self.head(_SAMPLE)
        if all(map(written.is_missing, cells)):
            present = pc.invert(pc.match_substring_regex(self.text, written.NO_SCORE))
            cells = self.text.filter(present)[:_SAMPLE].to_pylist() or cells
        return [cell for cell in cells if cell]

    @cached_property
    def _is_plain(self) -> bool:
        """Whether each of the first cells is a number, or missing."""
        return all(written.is_number(cell) or written.is_missing(cell) for cell in self.sample)

    @cached_property
    def is_numeric(self) -> bool:
        return written.mostly_numbers(self.sample) or self.holds_places

    @cached_property
    def has_words(self) -> bool:
        return not self._is_plain and not self.holds_places

    @cached_property
    def holds_places(self) -> bool:
        """Whether the cells are places, and some are no plain numbers."""
        cells = [] if self._is_plain else [one for one in self.sample if not self.is_unplaced(one)]
        if not cells or not all(map(place_of, cells)):
            return False
        return mentions_rank(self.name) or any(one.isdecimal() or is_ordinal(one) for one in cells)

    @cached_property
    def holds_times(self) -> bool:
        """Whether the cells are times such as 1:31.295 or 59.9, perhaps with one to correct."""
        if not any(":" in cell for cell in self.sample):
            return False
        cells = [cell for cell in self.sample if not UNPLACED.fullmatch(cell)]
        times = [cell for cell in cells if written.seconds(cell) is not None]
        return any(":" in cell for cell in times) and 4 * len(times) >= 3 * len(cells)

    def is_unplaced(self, cell: str) -> bool:
        is_marked = UNPLACED.fullmatch(cell) and mentions_rank(self.name)
        return written.is_missing(cell) or bool(is_marked)

    @cached_property
    def packed(self) -> PackedNames:
        return PackedNames(self.text)

    @cached_property
    def coded(self) -> Labels:
        """The cells as labels, in order of first mention. Unicode's two forms are one label."""
        is_text = not pa.types.is_floating(self.cells.type)
        encoded = arrow.in_one_piece((self.cells if is_text else self.text).dictionary_encode())
        names, known = PackedNames(pc.utf8_trim_whitespace(encoded.dictionary)), dict[str, int]()
        if names.is_ascii and len(set(names)) == len(names):
            return Labels(arrow.to_numpy(encoded.indices), list(names))
        spellings = (unicodedata.normalize("NFC", name) for name in names)
        merged = np.array([known.setdefault(name, len(known)) for name in spellings], np.int32)
        return Labels(merged[arrow.to_numpy(encoded.indices)], list(known))

    @cached_property
    def repeated_share(self) -> float:
        """The share of the names that an earlier row has too. Blanks and R's NA are no names."""
        if self.packed.are_surely_distinct:
            return 0.0
        codes, labels = self.coded
        counts = np.bincount(codes)[[label not in ("", "NA", ".") for label in labels]]
        return float(1 - len(counts) / counts.sum()) if len(counts) else 0.0

    @property
    def is_empty(self) -> bool:
        return all(map(written.is_missing, self.sample))

    def name_keys(self, rows: int) -> Indices:
        """For the first cells, a number that is equal for names spelt alike; 0 for no name."""
        if rows not in self._name_keys:
            self._name_keys[rows] = self.with_cells(self.cells[:rows]).mapped(
                lambda name: 0 if name in ("", "NA") else hash(header_key(name) or name) >> 1
            )
        return self._name_keys[rows]

    def names(self) -> list[str]:
        return list(self.packed)

    def mapped(self, meaning: Callable[[str], Any]) -> NDArray[Any]:
        """What each cell means. Each label is looked at once."""
        return np.array([*map(meaning, self.coded.labels)])[self.coded.codes]

    def is_in(self, cells: Sequence[str]) -> Mask:
        return arrow.to_mask(pc.is_in(self.text, arrow.from_text(cells)))

    def matches(self, pattern: str) -> Mask:
        return arrow.to_mask(pc.match_substring_regex(self.text, pattern))

    def with_cells(self, cells: arrow.Arrow, name: str = "") -> "Column":
        """Another column in its place."""
        return Column(name, cells, self.position, self.file)

    def locate(self, row: int) -> str:
        return self.file.locate(int(row), self.position)

    def error(self, cause: str, row: int | None = None) -> InputError:
        place = self.file.place(row, self.position)
        return InputError(f"{place}, column {quoted(self.name)}: {cause}")

    def refuse_any(self, is_faulty: Mask, cause: str) -> None:
        """Raise for the first such row."""
        if is_faulty.any():
            raise self.error(cause, int(is_faulty.argmax()))

    @cached_property
    def numbers(self) -> Numbers:
        if pa.types.is_floating(self.cells.type):
            return Numbers(arrow.to_floats(self.cells))
        return _plain_numbers(self) or _written_numbers(self)

    @cached_property
    def values(self) -> Floats:
        """The numbers, to judge a reading by: all NaN if some cell is no number."""
        with suppress(InputError):
            return self.numbers.values
        return np.full(len(self.cells), np.nan)

    @cached_property
    def holds_ranks(self) -> bool:
        return written.are_ranks(self.values)

    @cached_property
    def holds_whole_numbers(self) -> bool:
        return all(map(str.isdecimal, self.sample)) and bool(self.matches(r"^\d{1,15}$").all())

    @property
    def counts_rows(self) -> bool:
        return self.holds_whole_numbers and written.count_up(self.values)

    def parted(self, rows: Indices) -> list[Indices]:
        """These rows, in a group for each label."""
        ordered = rows[np.argsort(self.coded.codes[rows], kind="stable")]
        starts = (np.diff(self.coded.codes[ordered]).nonzero()[0] + 1).tolist()
        return [ordered[start:end] for start, end in pairwise([0, *starts, len(ordered)])]

    def check_weights(self, rows: Indices) -> None:
        weights = self.numbers.values[rows]
        for row in rows[~((weights > 0) & (weights < np.inf))][:1]:
            cause = "a weight must be a number above zero. Correct it, or leave that list out."
            raise self.error(cause, row)

    def rows_by_name(self, names: Sequence[str]) -> dict[str, int]:
        """`names` are what the cells stand for. None may repeat."""
        rows: dict[str, int] = {}
        for row, name in enumerate(names):
            if rows.setdefault(name, row) != row:
                cause = f"{quoted(name)} is already on {self.locate(rows[name])}. Keep one of them."
                raise self.error(cause, row)
        return rows


@dataclass(eq=False)
class Table:
    file: File
    columns: list[Column]

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    @property
    def form(self) -> Form:
        return self.file.form

    def error(self, cause: str, row: int | None = None) -> InputError:
        return self.file.error(cause, row)

    @cached_property
    def _by_key(self) -> dict[str, Column]:
        return {column.key: column for column in reversed(self.columns) if column.key}

    def find(self, *names: str) -> Column | None:
        """The first of these headers that the table has."""
        return next(filter(None, (self._by_key.get(header_key(name)) for name in names)), None)

    def named(self, name: str) -> Column | None:
        """The column of exactly this name, or else of this name in another spelling."""
        return next((column for column in self.columns if column.name == name), self.find(name))

    def chosen(self, name: str, option: str) -> Column:
        """The column that an option names. `A/B` is one column divided by another."""
        if columns := self.selected((name,))[name]:
            return columns[0]
        above, below = (self.named(part) for part in name.partition("/")[::2])
        if above and below:
            with np.errstate(divide="ignore", invalid="ignore"):
                ratios = above.numbers.values / below.numbers.values
            return above.with_cells(pa.array(ratios), name)
        known = examples((column.name for column in self.columns), 15)
        raise self.error(
            f"there is no column {quoted(name)}. Give {as_typed(option)} one of {known}."
        )

    def selected(self, selection: Selection) -> dict[str, list[Column]]:
        """For each entry, the columns that it stands for."""
        names = [column.name for column in self.columns]
        places = [column.position + 1 for column in self.columns]
        found = matches_of(selection, names, places)
        whole = self.find(selection) if isinstance(selection, str) else None
        if whole and "," in whole.name and not all(map(self.named, found)):
            return {whole.name: [whole]}
        return {entry: [self.columns[j] for j in found[entry]] for entry in found}

    def without(self, selection: Selection | None) -> list[Column]:
        """The columns that no entry stands for."""
        named = {one for columns in self.selected(selection or ()).values() for one in columns}
        return [column for column in self.columns if column not in named]

    def all_chosen(self, selection: Selection, option: str) -> list[Column]:
        """The columns that an option chooses."""
        found = self.selected(selection).items()
        parts = (columns or [self.chosen(entry, option)] for entry, columns in found)
        return list(dict.fromkeys(column for columns in parts for column in columns))

    def take(self, rows: Indices) -> "Table":
        """Only these rows, which keep their places in messages."""
        indices = arrow.from_numbers(rows)
        for column in self.columns:  # or Arrow would join the pieces anew for each of many sets
            column.cells = arrow.in_one_piece(column.cells)
        file = replace(self.file, locate=lambda row, j: self.file.locate(int(rows[row]), j))
        columns = [replace(one, cells=one.cells.take(indices), file=file) for one in self.columns]
        return Table(file, columns)

    def head(self, rows: int) -> "Table":
        return Table(self.file, [replace(one, cells=one.cells[:rows]) for one in self.columns])


def cell_text(value: object) -> str:
    """A typed cell as a person would have typed it."""
    if isinstance(value, float):
        return "" if value != value else repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def table_of(
    file: File, header: Sequence[str], cells: Iterable[arrow.Arrow], arrays: Container[int] = ()
) -> Table:
    """Columns under distinct names, of which some hold `arrays`. A blank one is left out."""
    names = distinct([unescaped(name) or f"column{j + 1}" for j, name in enumerate(header)])
    columns = (
        Column(name, content, j, file, named=bool(header[j]), holds_arrays=j in arrays)
        for j, (name, content) in enumerate(zip(names, cells, strict=True))
    )
    table = Table(file, [column for column in columns if column.named or column.sample])
    if not table.columns or not len(table):
        raise file.error(
            "the table is empty, or has a header but no rows. Check the step that wrote it."
        )
    return table


def joined_column(columns: Sequence[Column]) -> Column:
    """One column of names made of several, such as 1:100 of a chromosome and a position."""
    if len(columns) == 1:
        return columns[0]
    texts = [arrow.stacked(column.text) for column in columns]
    joined = pc.binary_join_element_wise(*texts, arrow.from_text([":"])[0])
    cells = pc.replace_substring_regex(joined, "^:+$", "")
    return columns[0].with_cells(cells, ",".join(column.name for column in columns))


def _plain_numbers(column: Column) -> Numbers | None:
    """The numbers as parsed by Arrow; None if a cell needs more than that."""
    if column.file.decimal_mark == "comma":
        if column.matches(r"\.").any():
            return None
        column = column.with_cells(pc.replace_substring(column.text, ",", "."))
    try:
        values = arrow.to_floats(column.cells)
    except pa.ArrowInvalid:
        present = pc.invert(pc.match_substring_regex(column.text, written.NO_SCORE))
        values = np.full(len(column.cells), np.nan)
        try:
            values[arrow.to_mask(present)] = arrow.to_floats(column.text.filter(present))
        except pa.ArrowInvalid:
            return None
    return written.with_extremes(
        values, lambda rows: column.text.take(arrow.from_numbers(rows)).to_pylist()
    )


def _written_numbers(column: Column) -> Numbers:
    """Times, numbers as people write them, or places."""
    cells = column.text.to_pylist()

    def all_read(values: Sequence[float | None], fault: str) -> Floats:
        if None in values:
            row = values.index(None)
            raise column.error(f"{quoted(cells[row])} {fault}. Correct it, or empty the cell.", row)
        return np.array(values, float)

    if column.holds_times:
        times = [np.nan if UNPLACED.fullmatch(cell) else written.seconds(cell) for cell in cells]
        return Numbers(all_read(times, "is no time"))
    mark = column.file.options.decimal or _mark_in(column, cells)
    spellings = [
        "nan" if written.is_missing(cell) else written.plain_spelling(cell, mark) or ""
        for cell in cells
    ]
    if all(spellings):
        values = np.fromiter(map(float, spellings), float, len(spellings))
        return written.with_extremes(values, lambda rows: [spellings[row] for row in rows])
    places = [np.nan if column.is_unplaced(cell) else place_of(cell) for cell in cells]
    if column.holds_places or None not in places:
        return Numbers(all_read(places, "is no place"), are_places=True)
    row = spellings.index("")
    cause = (
        f"does not have the decimal {mark} of its column. Use one decimal mark throughout."
        if written.is_number(cells[row])
        else "is not a number. Correct it, or empty the cell if there is no score. If the column "
        f"holds names, pass {as_typed(layout='lists')}; if the line holds column names, "
        f"{as_typed(header=True)}; if it holds units, delete it."
    )
    raise column.error(f"{quoted(cells[row])} {cause}", row)


def _mark_in(column: Column, cells: list[str]) -> Decimal:
    """The decimal mark. 1,234 does not settle it, which matters beside a 999."""
    usual, undecided = column.file.decimal_mark, None
    for row, cell in enumerate(cells):
        marks = written.MARKS if "," in cell or "." in cell else ()
        fitting = [mark for mark in marks if written.plain_spelling(cell, mark)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting and undecided is None:
            undecided = row
    if undecided is None:
        return usual
    seen: Decimal = "comma" if "," in cells[undecided] else "point"
    if seen == usual or not any(cell.lstrip("+-").isdigit() for cell in cells):
        return seen
    cause = (
        f"the {seen} in {quoted(cells[undecided])} may mark decimals or thousands. Pass "
        f"{as_typed(decimal='comma')} or {as_typed(decimal='point')} to name the decimal mark."
    )
    raise Question(column.error(cause, undecided), [{"decimal": "point"}, {"decimal": "comma"}])
