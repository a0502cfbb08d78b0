"""Lists that are given as names in order: down columns, along rows, in one cell, or by a format."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.options.reading import InputOptions
from ranktool.rankings import Floats
from ranktool.read.cells.numbers import are_ranks
from ranktool.read.cells.table import Column, Table
from ranktool.read.formats.document import Orders
from ranktool.read.lists import damaged_names
from ranktool.read.lists.duplicates import settle_duplicates
from ranktool.read.lists.listing import Listing, Named, in_order, make_set
from ranktool.read.lists.row_lists import RowLists, selected
from ranktool.read.lists.vocabulary import Vocabulary
from ranktool.read.readings.choice import Choice
from ranktool.read.readings.packed import groups_in
from ranktool.read.remarks import Question, Remarks


@dataclass
class NameLists:
    """Makes the lists of one file."""

    label: str
    options: InputOptions
    vocabulary: Vocabulary
    remarks: Remarks

    def stated(self, content: Orders) -> Named:
        if content.universe:
            if len(set(self.vocabulary.encode(content.universe).tolist())) < len(content.universe):
                raise InputError(
                    f"{self.label}: two alternatives have the same name. Rename one of them."
                )
            self.vocabulary.is_whole = True
        orders = content.orders
        if content.form.format != "preflib":
            orders = [
                orders[j]
                for j in selected(self.label, [order.names[0] for order in orders], self.options)
            ]
        named: Named = []
        for order in filter(lambda order: order.names, orders):
            listing = self._listing(order.names[0], order.items, order.places, lambda _: "its line")
            listing.category = order.category
            named += [(name, listing) for name in order.names]
        return named

    def in_columns(self, choice: Choice) -> Named:
        table, position, columns = (
            choice.reading.table,
            choice.reading.position,
            choice.reading.values,
        )
        lists = {column.name: column.names() for column in columns}
        damaged_names.strip_padding(table, lists, self.remarks)
        if self.options.header is None and table.form.header and not table.form.is_typed:
            damaged_names.warn_of_items_in_header(table, lists, self.remarks)
        places = None if position is None else _places(table, position)
        return [
            (column.name, self._column(table, column, lists[column.name], places))
            for column in columns
        ]

    def in_rows(self, choice: Choice) -> Named:
        table = choice.reading.table
        for column in choice.reading.values:
            damaged_names.warn_of_dates(table, column, self.remarks)
        rows = RowLists(choice, self.remarks)
        cells = zip(*(column.packed for column in choice.reading.values), strict=True)
        lists = dict(zip(rows.names, map(list, cells), strict=True))
        damaged_names.strip_padding(table, lists, self.remarks)
        labels = (label for column in choice.reading.values for label in column.coded.labels)
        if blanks := {label for label in labels if re.match(damaged_names.NO_VOTE, label)}:
            self.remarks.note(f"{self.label}: {examples(sorted(blanks))} counted as no name.")
        if any("" in names for names in lists.values()) and self.options.layout != "sets":
            self.remarks.note(f"{self.label}: where a row skips a place, its later names moved up.")
        orders = [
            tuple(name for name in names if name and name not in blanks) for names in lists.values()
        ]
        return rows.named(
            orders,
            lambda row: self._row(table, row, rows.names[row], [[name] for name in orders[row]]),
        )

    def packed(self, choice: Choice) -> Named:
        table, separator = choice.reading.table, choice.reading.separator
        rows = RowLists(choice, self.remarks)
        cells = [
            cell if groups_in(cell, separator) else "" for cell in choice.reading.values[0].packed
        ]
        return rows.named(
            cells,
            lambda row: self._row(table, row, rows.names[row], groups_in(cells[row], separator)),
        )

    def _row(self, table: Table, row: int, name: str, groups: list[list[str]]) -> Listing:
        widths = np.array([len(group) for group in groups])
        places = np.repeat(widths.cumsum() - widths + 1.0, widths)
        return self._listing(
            name,
            [item for group in groups for item in group],
            places,
            lambda _: table.locate(row, 0),
        )

    def _column(
        self, table: Table, column: Column, names: list[str], places: Floats | None
    ) -> Listing:
        if not names:
            raise Question(
                table.error(
                    f"the list is empty. Name the others with {as_typed('columns')}.", column=column
                )
            )
        if "" in names and places is None and self.options.layout != "sets":
            cause = "the list has a hole. Close it up, or give each row its rank in a first column."
            raise Question(table.error(cause, names.index(""), column))
        damaged_names.warn_of_dates(table, column, self.remarks)
        rows = np.flatnonzero(column.packed.lengths[: len(names)])
        return self._listing(
            column.name,
            list(filter(None, names)),
            None if places is None else places[rows],
            lambda entry: table.locate(int(rows[entry]), column.position),
        )

    def _listing(
        self,
        name: str,
        items: list[str],
        places: list[int] | Floats | None,
        locate: Callable[[int], str],
    ) -> Listing:
        listing = in_order(name, self.label, self.vocabulary.encode(items), places)
        if self.options.layout == "sets":
            make_set(listing, np.ones(len(items), bool))
        settle_duplicates(listing, self.vocabulary.names, locate, self.options, self.remarks)
        return listing


def _places(table: Table, position: Column) -> Floats:
    places = table.numbers(position).values
    if np.isnan(places).any() or not (are_ranks(places) or (np.diff(places) > 0).all()):
        cause = (
            "these are not the positions of the names beside them. Delete the column, or pass "
            f"{as_typed('item_column')} and {as_typed('score_column')} if the file is one list."
        )
        raise Question(table.error(cause, column=position))
    return places
