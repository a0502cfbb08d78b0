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
from ranktool.read.recognise.list_rows import checked_counts, chosen_columns, item_name
from ranktool.read.recognise.packed import groups_in
from ranktool.read.recognise.reading import Reading
from ranktool.read.source.limits import check_lists
from ranktool.tabular.dialect import distinct


def lists_of_name_rows(reading: Reading, vocabulary: Vocabulary) -> Named:
    file, options = reading.table.file, reading.setting.options
    for column in reading.values:
        damaged_names.warn_of_dates(column)
    titles, maker = _titles(reading), NameLists(file, options, vocabulary)
    cells = list(zip(*(column.packed for column in reading.values), strict=True))
    # Each different row, under its first title.
    different = dict(zip(reversed(cells), reversed(titles), strict=True))
    lists = {title: list(row) for row, title in reversed(different.items())}
    damaged_names.strip_padding(reading.table, lists)
    labels = (label for column in reading.values for label in column.coded.labels)
    if blanks := {label for label in labels if re.match(damaged_names.NO_VOTE, label)}:
        file.note(f"{examples(sorted(blanks))} counted as no name.")
    if any("" in names for names in lists.values()) and options.layout != "sets":
        file.note("where a row skips a place, its later names moved up.")
    named = {
        row: tuple(one for one in lists[title] if one and one not in blanks)
        for row, title in different.items()
    }
    orders = [named[row] for row in cells]

    def make(row: int) -> Listing:
        return maker.listing(titles[row], list(orders[row]), None, lambda _: file.locate(row, 0))

    return _named(reading, titles, orders, make)


def lists_of_score_rows(reading: Reading, vocabulary: Vocabulary) -> Named:
    file, options, columns = reading.table.file, reading.setting.options, reading.values
    titles, maker = _titles(reading), ScoreLists(reading, vocabulary)
    names = [item_name(column) for column in columns]
    names = names if len(set(names)) == len(names) else [column.name for column in columns]
    codes = vocabulary.encode(names)
    matrix = np.column_stack([column.numbers.values for column in columns]).astype(float)
    are_places = any(column.numbers.are_places for column in columns)
    is_blank, is_keyed = np.isnan(matrix).all(axis=1).tolist(), bool(options.best_keys())
    contents = [
        () if blank else (values.tobytes(), is_keyed and title)
        for values, blank, title in zip(matrix, is_blank, titles, strict=True)
    ]

    def make(row: int) -> Listing:
        numbers = Numbers(matrix[row], are_places=are_places)
        listing = Listing(
            name=titles[row], source=file.label, codes=codes, numbers=numbers, lists_the_top=False
        )
        ends.set_end(reading.setting, listing, None)
        return listing

    def locate(entry: int) -> str:
        return f"column {columns[entry].position + 1}"

    named = _named(reading, titles, contents, make)
    listings = list(dict.fromkeys(listing for _, listing in named))
    ends.check_ends(reading.setting, listings)
    for listing in listings:
        maker.finish(listing, None, np.empty(0, np.intp))
        settle_duplicates(listing, vocabulary.names, locate, options, file.remarks)
    return named


def lists_of_packed_cells(reading: Reading, vocabulary: Vocabulary) -> Named:
    file, titles, (codes, labels) = reading.table.file, _titles(reading), reading.values[0].coded
    maker = NameLists(file, reading.setting.options, vocabulary)
    ties = {cell: groups_in(cell, reading.separator) for cell in labels}
    cells = [labels[code] if ties[labels[code]] else "" for code in codes.tolist()]

    def make(row: int) -> Listing:
        return maker.with_ties(titles[row], ties[cells[row]], lambda _: file.locate(row, 0))

    return _named(reading, titles, cells, make)


def _titles(reading: Reading) -> list[str]:
    """Rows with no label are numbered; under `transpose`, as the turned table's columns would be."""
    table, options, stem, start = reading.table, reading.setting.options, "row", 1
    check_lists(table.file.label, len(table), options)
    if options.transpose:
        stem, start = ("", 0) if table.form.is_typed else ("column", 1 + table.form.header)
    labels = reading.group.names() if reading.group else [""] * len(table)
    return distinct([label or f"{stem}{row}" for row, label in enumerate(labels, start)])


def _named(
    reading: Reading,
    titles: list[str],
    contents: Sequence[Hashable],
    make: Callable[[int], Listing],
) -> Named:
    """`make` is called once for rows of equal content. A row with no content is no list."""
    setting, file, every = reading.setting, reading.table.file, range(len(titles))
    wanted = every if chosen_columns(setting) else selected(file.label, titles, setting.options)
    counts = [*map(int, checked_counts(reading.count))] if reading.count else [1] * len(titles)
    check_lists(file.label, sum(counts), setting.options)
    if not (rows := [row for row in wanted if counts[row] and contents[row]]):
        raise file.error("no row ranks anything. Check the step that wrote it.")
    if blank := [row for row in wanted if counts[row] and not contents[row]]:
        first = file.locate(blank[0], 0)
        file.note(f"left out {counted(len(blank), 'row')} with no answer, from {first}.")
    weights = [None] * len(titles)
    if setting.weight:
        setting.weight.check_weights(np.array(rows))
        weights = setting.weight.numbers.values.tolist()
    cells = {option: column.names() for option, column in setting.attributes.items()}
    made, named = dict[Hashable, Listing](), []
    for row in rows:
        labels = {option: column[row] or None for option, column in cells.items()}
        key: Hashable = contents[row], weights[row], *labels.values()
        if key not in made:
            made[key] = listing = make(row)
            listing.labels = labels
            if setting.weight:
                listing.weights = np.full(len(listing.codes), weights[row], float)
        named += repeated(titles[row], made[key], counts[row])
    return named
