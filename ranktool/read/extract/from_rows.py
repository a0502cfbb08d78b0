"""The lists of a table with a row for each: of names, of scores, or packed in one cell."""

import re
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from ranktool.messages.wording import counted, examples
from ranktool.read.cells.numbers import Numbers
from ranktool.read.extract import damaged_names, ends
from ranktool.read.extract.duplicates import settle_duplicates
from ranktool.read.extract.from_names import NameLists
from ranktool.read.extract.from_scores import ScoreLists
from ranktool.read.extract.listing import Listing, Named, repeated, selected
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.formats.document import places_of
from ranktool.read.recognise.list_rows import (
    checked_counts,
    chosen_columns,
    item_name,
)
from ranktool.read.recognise.packed import groups_in
from ranktool.read.recognise.reading import Reading
from ranktool.read.remarks import Remarks
from ranktool.read.source.limits import check_lists
from ranktool.tabular.dialect import distinct


def lists_of_name_rows(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, options = reading.table, reading.setting.options
    for column in reading.values:
        damaged_names.warn_of_dates(table, column, remarks)
    rows, maker = RowLists(reading, remarks), NameLists(table.label, options, vocabulary, remarks)
    cells = list(zip(*(column.packed for column in reading.values), strict=True))
    # Each different row, under its first name.
    different = dict(zip(reversed(cells), reversed(rows.names), strict=True))
    lists = {name: list(row) for row, name in reversed(different.items())}
    damaged_names.strip_padding(table, lists, remarks)
    labels = (label for column in reading.values for label in column.coded.labels)
    if blanks := {label for label in labels if re.match(damaged_names.NO_VOTE, label)}:
        remarks.note(f"{table.label}: {examples(sorted(blanks))} counted as no name.")
    if any("" in names for names in lists.values()) and options.layout != "sets":
        remarks.note(f"{table.label}: where a row skips a place, its later names moved up.")
    named = {
        row: tuple(one for one in lists[name] if one and one not in blanks)
        for row, name in different.items()
    }
    orders = [named[row] for row in cells]
    return rows.named(
        orders,
        lambda row: maker.listing(
            rows.names[row], list(orders[row]), None, lambda _: table.locate(row, 0)
        ),
    )


def lists_of_score_rows(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, options, columns = reading.table, reading.setting.options, reading.values
    rows, maker = RowLists(reading, remarks), ScoreLists(reading, vocabulary, remarks)
    names = [item_name(column) for column in columns]
    codes = vocabulary.encode(
        names if len(set(names)) == len(names) else [one.name for one in columns]
    )
    parsed = [table.numbers(column) for column in columns]
    matrix = np.column_stack([numbers.values for numbers in parsed]).astype(float)
    are_places, is_keyed = any(numbers.are_places for numbers in parsed), bool(options.best_keys())
    is_blank = np.isnan(matrix).all(axis=1).tolist()
    contents = [
        () if blank else (values.tobytes(), is_keyed and name)
        for values, blank, name in zip(matrix, is_blank, rows.names, strict=True)
    ]

    def make(row: int) -> Listing:
        numbers = Numbers(matrix[row], are_places=are_places)
        listing = Listing(
            name=rows.names[row],
            source=table.label,
            codes=codes,
            numbers=numbers,
            lists_the_top=False,
        )
        ends.set_end(reading.setting, listing, None, remarks)
        return listing

    def locate(entry: int) -> str:
        return f"column {columns[entry].position + 1}"

    named = rows.named(contents, make)
    listings = list(dict.fromkeys(listing for _, listing in named))
    ends.check_ends(reading.setting, listings)
    for listing in listings:
        maker.finish(listing, None, np.empty(0, np.intp))
        settle_duplicates(listing, vocabulary.names, locate, options, remarks)
    return named


def lists_of_packed_cells(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, separator, rows = reading.table, reading.separator, RowLists(reading, remarks)
    maker = NameLists(table.label, reading.setting.options, vocabulary, remarks)
    groups = {cell: groups_in(cell, separator) for cell in reading.values[0].coded.labels}
    codes, labels = reading.values[0].coded
    cells = [labels[code] if groups[labels[code]] else "" for code in codes.tolist()]

    def make(row: int) -> Listing:
        ties = groups[cells[row]]
        names = [name for tie in ties for name in tie]
        return maker.listing(
            rows.names[row], names, places_of(ties), lambda _: table.locate(row, 0)
        )

    return rows.named(cells, make)


class RowLists:
    def __init__(self, reading: Reading, remarks: Remarks) -> None:
        self._reading, self._setting, self._remarks = reading, reading.setting, remarks
        table = reading.table
        check_lists(table.label, len(table), reading.setting.options)
        labels = reading.group.names() if reading.group else [""] * len(table)
        # As the columns of the turned table would be numbered, if it was asked to be turned.
        is_turned = reading.setting.options.transpose
        stem, start = ("column", 1 + table.form.header) if is_turned else ("row", 1)
        if is_turned and table.form.is_typed:
            stem, start = "", 0
        self.names = distinct([label or f"{stem}{row}" for row, label in enumerate(labels, start)])

    def named(self, contents: Sequence[Hashable], make: Callable[[int], Listing]) -> Named:
        """`make` is called once for rows of equal content. A row with no content is no list."""
        setting, table = self._setting, self._setting.table
        wanted = (
            range(len(table))
            if chosen_columns(setting)
            else selected(table.label, self.names, setting.options)
        )
        counts = self._counts()
        wanted = [row for row in wanted if counts[row]]
        rows = [row for row in wanted if contents[row]]
        if not rows:
            raise table.error("no row ranks anything. Check the step that wrote it.")
        if len(rows) < len(wanted):
            blank = next(row for row in wanted if not contents[row])
            self._remarks.note(
                f"{table.label}: left out {counted(len(wanted) - len(rows), 'row')} with no answer, "
                f"from {table.locate(blank, 0)}."
            )
        weights = [None] * len(table)
        if setting.weight:
            values = table.numbers(setting.weight).values
            table.check_weights(setting.weight, values[rows], np.array(rows))
            weights = values.tolist()
        cells = {option: column.names() for option, column in setting.attributes.items()}
        made: dict[Hashable, Listing] = {}
        named = []
        for row in rows:
            labels = {option: column[row] or None for option, column in cells.items()}
            key: Hashable = contents[row], weights[row], *labels.values()
            if key not in made:
                made[key] = listing = make(row)
                listing.labels = labels
                listing.weights = (
                    np.full(len(listing.codes), weights[row], float) if setting.weight else None
                )
            named += repeated(self.names[row], made[key], counts[row])
        return named

    def _counts(self) -> list[int]:
        """How many lists each row stands for."""
        table, column = self._reading.table, self._reading.count
        if column is None:
            return [1] * len(table)
        values = checked_counts(table, column, self._remarks)
        check_lists(table.label, int(values.sum()), self._setting.options)
        return [int(count) for count in values.tolist()]
