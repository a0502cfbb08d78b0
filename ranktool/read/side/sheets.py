"""Tables with a row for each list, which give its attributes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.read.cells.table import Column, Table
from ranktool.read.lists.attributes import ATTRIBUTE_OPTIONS, Attributes
from ranktool.read.opening import Opener
from ranktool.read.side.keyed import Keyed, as_table, keyed_in, rows_by_name, side_options
from ranktool.read.source.loading import plain_path

Options = TypeVar("Options", bound=InputOptions)

# The options for a table of one attribute, and the attribute that each gives.
_OF_ONE_ATTRIBUTE = {"categories": "category_column", "weights": "weight_column"}


class Sheets:
    """The tables that `attributes`, `categories` and `weights` name."""

    def __init__(self, options: InputOptions, opener: Opener) -> None:
        self._options, self._opener = options, opener
        self._columns: dict[str, Column] = {}  # of `attributes`, under the option that names each
        self._sources = {
            option: source
            for source, option in _OF_ONE_ATTRIBUTE.items()
            if getattr(options, source, None) is not None
        }
        if options.attributes is None:
            return
        sheet = self._table("attributes")
        names = {one: getattr(options, one, None) for one in ATTRIBUTE_OPTIONS}
        for option, name in names.items():
            if name and option not in self._sources and (column := sheet.named(name)):
                self._columns[option] = column
        if not any(names.values()):
            offered = " or ".join(as_typed(one) for one in names if hasattr(options, one))
            opener.warn(f"{as_typed('attributes')} was not used. Name a column with {offered}.")
        elif not self._columns:
            opener.warn(
                f"{sheet.label} was not used, as it has no column {examples(filter(None, names.values()))}. "
                f"It has {examples((column.name for column in sheet.columns), 10)}."
            )

    def without_theirs(self, options: Options) -> Options:
        """The options, naming only the attributes that the lists' own table must hold."""
        named = [one for one in (*self._columns, *self._sources) if getattr(options, one)]
        unset: dict[str, Any] = dict.fromkeys(named)
        return replace(options, **unset) if named else options

    def attributes_of(self, lists: Sequence[str], *, expect_all: bool = True) -> Attributes:
        keyed = {}
        if self._columns:
            sheet = self._table("attributes")
            rows = self._rows_of(sheet, lists, expect_all)
            keyed = {one: Keyed(sheet, column, rows) for one, column in self._columns.items()}
        for option, source in self._sources.items():
            chooser = option if getattr(self._options, option) or source == "categories" else None
            keyed[option] = keyed_in(
                self._table(source), self._options, self._opener, set(lists), chooser
            )
            if expect_all:
                self._check_lacking(keyed[option], lists, source)
        return {
            option: self._weights(one, lists) if option == "weight_column" else _labels(one, lists)
            for option, one in keyed.items()
        }

    def _table(self, source: str) -> Table:
        if source not in self._opener.sheets:
            options = side_options(self._options)
            options = replace(options, header=True) if source == "attributes" else options
            data = getattr(self._options, source)
            self._opener.sheets[source] = self._opener.table(as_table(data), options)
        return self._opener.sheets[source]

    def _rows_of(self, sheet: Table, lists: Sequence[str], expect_all: bool) -> dict[str, int]:
        """A list that is a file may be named by its path. R writes row numbers before the names."""
        wanted = dict.fromkeys(lists)

        def names_in(column: Column) -> list[str]:
            return [one if one in wanted else _stem(one, wanted) for one in column.names()]

        keys = max(sheet.columns[:2], key=lambda column: len(wanted.keys() & names_in(column)))
        rows = rows_by_name(sheet, keys, names_in(keys))
        if not expect_all:
            return rows
        if lacking := [name for name in wanted if name not in rows]:
            raise sheet.error(
                f"there is no row for {examples(lacking)}; {len(wanted) - len(lacking):,} of "
                f"{counted(len(wanted), 'list')} matched {quoted(keys.name)}, which has "
                f"{examples(rows)}. Add a row for each list, or leave lists out with "
                f"{as_typed('ignore_columns')}."
            )
        spare = len(rows) - len(wanted)
        self._opener.note(
            f"Read {sheet.label}: {examples(column.name for column in self._columns.values())} "
            f"for {counted(len(wanted), 'list')}, matched by {quoted(keys.name)}"
            + (f"; {counted(spare, 'row')} named no list." if spare else ".")
        )
        return rows

    def _check_lacking(self, keyed: Keyed, lists: Sequence[str], source: str) -> None:
        lacking, table = [name for name in lists if name not in keyed.rows], keyed.table
        if source == "weights" and lacking:
            raise table.error(
                f"there is no weight for {examples(lacking)}. Add a row for each list."
            )
        if len(lacking) == len(lists):
            raise InputError(
                f"{table.label}: it names none of the lists ({examples(lists)}). Spell the names alike."
            )
        if lacking:
            self._opener.warn(
                f"{table.label}: there is no category for {examples(lacking)}, so each stands alone."
            )

    def _weights(self, keyed: Keyed, lists: Sequence[str]) -> list[Any]:
        table, column = keyed.table, keyed.column
        used = np.array([keyed.rows[name] for name in lists])
        weights = table.numbers(column).values[used].astype(float)
        table.check_weights(column, weights, used)
        if "weight_column" in self._sources:
            self._opener.note(
                f"Read {table.label}: a weight for each list, from {quoted(column.name)}."
            )
        return list(weights)


def _labels(keyed: Keyed, lists: Sequence[str]) -> list[Any]:
    cells = keyed.column.names()
    found = (cells[keyed.rows[name]] if name in keyed.rows else "" for name in lists)
    return [None if label in ("", "NA") else label for label in found]


def _stem(path: str, lists: dict[str, None]) -> str:
    stem = plain_path(path).stem if path.strip("./") else path
    return stem if stem in lists else path
