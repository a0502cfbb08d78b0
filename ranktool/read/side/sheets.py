"""Tables with a row for each list, which give its attributes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, quoted
from ranktool.options.reading import InputOptions
from ranktool.read.cells.table import Column, Table
from ranktool.read.line_up.attributes import ATTRIBUTE_OPTIONS, Attributes
from ranktool.read.opening import Opener
from ranktool.read.source.loading import plain_path

Options = TypeVar("Options", bound=InputOptions)

# The options for a table of one attribute, and the attribute that each gives.
_OF_ONE_ATTRIBUTE = {"categories": "category_column", "weights": "weight_column"}


class Sheets:
    """The tables that `attributes`, `categories` and `weights` name."""

    def __init__(self, options: InputOptions, opener: Opener) -> None:
        self._options, self._opener = options, opener
        self._sources: dict[str, str] = {  # for each attribute, the option that names its sheet
            option: source
            for source, option in _OF_ONE_ATTRIBUTE.items()
            if getattr(options, source, None) is not None
        }
        if options.attributes is None:
            return
        sheet = self._table("attributes")
        for option in ATTRIBUTE_OPTIONS:
            if (name := getattr(options, option, None)) and sheet.named(name):
                self._sources.setdefault(option, "attributes")
        if "attributes" not in self._sources.values():
            offered = " or ".join(
                as_typed(one) for one in ATTRIBUTE_OPTIONS if hasattr(options, one)
            )
            columns = examples((column.name for column in sheet.columns), 10)
            sheet.file.warn(
                f"this sheet was not used. Give {offered} one of its columns: {columns}."
            )

    def without_theirs(self, options: Options) -> Options:
        """The options, naming only the attributes that the lists' own table must hold."""
        named = [one for one in self._sources if getattr(options, one)]
        unset: dict[str, Any] = dict.fromkeys(named)
        return replace(options, **unset) if named else options

    def attributes_of(self, lists: Sequence[str], *, expect_all: bool = True) -> Attributes:
        found = {}
        for option, source in self._sources.items():
            sheet, name = self._table(source), getattr(self._options, option)
            keys, rows = _rows_of(sheet, lists)
            column = sheet.chosen(name, option) if name else _only_values(sheet, keys, source)
            if expect_all:
                self._check_rows(sheet, keys, rows, lists, option)
            own = [rows.get(name) for name in lists]
            if option == "weight_column":  # only the lists' own rows need hold numbers
                weights = Table(sheet.file, [column]).take(np.array(own)).columns[0]
                weights.check_weights(np.arange(len(own)))
                found[option] = weights.values.tolist()
            else:
                cells = [None if cell in ("", "NA") else cell for cell in column.packed]
                labels = [None if row is None else cells[row] for row in own]
                found[option] = self._opener.with_stand_ins(labels)
        return found

    def _table(self, source: str) -> Table:
        """A sheet of two columns needs no header. If it has one, that is a row for no list."""
        if source not in self._opener.sheets:
            option = _OF_ONE_ATTRIBUTE.get(source)
            has_header = option is None or getattr(self._options, option) is not None
            data = getattr(self._options, source)
            self._opener.sheets[source] = self._opener.side_table(data, self._options, has_header)
        return self._opener.sheets[source]

    def _check_rows(
        self, sheet: Table, keys: Column, rows: dict[str, int], lists: Sequence[str], option: str
    ) -> None:
        wanted = dict.fromkeys(lists)
        lacking = [name for name in wanted if name not in rows]
        matched = len(wanted) - len(lacking)
        if lacking and (option != "category_column" or not matched):
            raise sheet.error(
                f"there is no row for {examples(lacking)}; {matched:,} of "
                f"{counted(len(wanted), 'list')} matched {quoted(keys.name)}, which has "
                f"{examples(rows)}. Add a row for each list, or leave lists out with "
                f"{as_typed('ignore_columns')}."
            )
        note = f"Read {sheet.file.label}: {self._sources[option]} for {counted(matched, 'list')}"
        if sheet.form.header:
            spare = len(rows) - matched
            note += f", matched by {quoted(keys.name)}"
            note += f"; {counted(spare, 'row')} named no list" if spare else ""
        if lacking:
            note += f". With no row, each of these is a category of its own: {examples(lacking)}"
        self._opener.note(f"{note}.")


def _rows_of(sheet: Table, lists: Sequence[str]) -> tuple[Column, dict[str, int]]:
    """A list that is a file may be named by its path. R writes row numbers before the names."""
    wanted = set(lists)

    def list_named(cell: str) -> str:
        stem = plain_path(cell).stem if cell not in wanted and cell.strip("./") else cell
        return stem if stem in wanted else cell

    names = {column: [*map(list_named, column.packed)] for column in sheet.columns[:2]}
    keys = max(names, key=lambda column: len(wanted.intersection(names[column])))
    return keys, keys.rows_by_name(names[keys])


def _only_values(sheet: Table, keys: Column, source: str) -> Column:
    values = sheet.columns[sheet.columns.index(keys) + 1 :]
    if len(values) != 1:
        raise sheet.error(
            f"{as_typed(source)} needs two columns, names and values. Of a wider sheet, pass "
            f"{as_typed('attributes')} and name the column with {as_typed(_OF_ONE_ATTRIBUTE[source])}."
        )
    return values[0]
