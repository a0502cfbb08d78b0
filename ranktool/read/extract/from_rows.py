"""The lists of a table with a row for each: of names, of scores, or packed in one cell."""

import re

import numpy as np

from ranktool.messages.wording import examples
from ranktool.read.cells.numbers import Numbers
from ranktool.read.extract import damaged_names
from ranktool.read.extract.duplicates import settle_duplicates
from ranktool.read.extract.from_names import NameLists
from ranktool.read.extract.from_scores import ScoreLists
from ranktool.read.extract.listing import Listing, Named
from ranktool.read.extract.row_lists import RowLists
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.formats.document import places_of
from ranktool.read.recognise.list_rows import item_name
from ranktool.read.recognise.packed import groups_in
from ranktool.read.recognise.reading import Reading
from ranktool.read.remarks import Remarks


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
        maker.set_end(listing, None)
        return listing

    named = rows.named(contents, make)
    listings = list(dict.fromkeys(listing for _, listing in named))
    maker.check_ends(listings)
    for listing in listings:
        maker.add_sign(listing, None, np.empty(0, np.intp))
        if options.layout == "sets":
            maker.make_set(listing)
        settle_duplicates(
            listing,
            vocabulary.names,
            lambda j: f"column {columns[j].position + 1}",
            options,
            remarks,
        )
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
