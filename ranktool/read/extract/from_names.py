"""Lists that are given as names in order: by the format itself, or in a column each."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.options.reading import InputOptions
from ranktool.rankings import Floats
from ranktool.read.cells.headings import names_count
from ranktool.read.cells.table import Column
from ranktool.read.extract import damaged_names
from ranktool.read.extract.duplicates import settle_duplicates
from ranktool.read.extract.listing import Listing, Named, in_order, make_set, repeated, selected
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.file import File
from ranktool.read.formats.orders import Orders, Ties
from ranktool.read.recognise.reading import Reading
from ranktool.read.remarks import empty_list, unclear_header
from ranktool.read.source.limits import check_lists

_EARLIEST_YEAR = 1900
_VOTERS = re.compile(
    r"(?i)(?P<count>[1-9]\d{0,8})(?P<unit> (voter|vote|ballot)s?)?(#\d+)?", re.ASCII
)


@dataclass
class NameLists:
    """Makes the lists of one file."""

    file: File
    options: InputOptions
    vocabulary: Vocabulary

    def stated(self, content: Orders) -> Named:
        orders = content.orders
        if universe := content.universe:
            if len(set(self.vocabulary.encode(universe).tolist())) < len(universe):
                raise self.file.error("two alternatives have the same name. Rename one of them.")
            self.vocabulary.is_whole = True
        else:  # voters have no names to choose by
            chosen = selected(self.file.label, [order.names[0] for order in orders], self.options)
            orders = [orders[j] for j in chosen]
        named: Named = []
        for order in filter(lambda order: order.names, orders):
            listing = self.with_ties(order.names[0], order.ties, lambda _: "its line")
            listing.labels = {"category_column": order.category}
            named += [(name, listing) for name in order.names]
        return named

    def with_ties(self, name: str, ties: Ties, locate: Callable[[int], str]) -> Listing:
        items, places = list(chain.from_iterable(ties)), list[int]()
        for tie in ties if max(map(len, ties)) > 1 else ():
            places += [len(places) + 1] * len(tie)
        return self.listing(name, items, places or None, locate)

    def listing(
        self,
        name: str,
        items: list[str],
        places: list[int] | Floats | None,
        locate: Callable[[int], str],
    ) -> Listing:
        listing = in_order(name, self.file.label, self.vocabulary.encode(items), places)
        if self.options.layout == "sets":
            make_set(listing, np.ones(len(items), bool))
        settle_duplicates(listing, self.vocabulary.names, locate, self.options, self.file.remarks)
        return listing


def lists_of_name_columns(reading: Reading, vocabulary: Vocabulary) -> Named:
    table, options = reading.table, reading.setting.options
    lists = {column.name: column.names() for column in reading.values}
    damaged_names.strip_padding(table, lists)
    if options.header is None and table.form.header and not table.form.is_typed:
        header = [re.sub(r"#\d+$", "", title) for title in lists]
        if len(set(header)) == 1 < len(header) or set(header) & set().union(*lists.values()):
            raise unclear_header(table.file.label, " ".join(header))
    places = None if reading.position is None else reading.position.values
    maker = NameLists(table.file, options, vocabulary)

    def listing(column: Column, names: list[str]) -> Listing:
        if not names:
            raise empty_list(table.file.label, column.name)
        if "" in names and places is None and options.layout != "sets":
            cause = "the list has a hole. Close it up, or give each row its rank in a first column."
            raise column.error(cause, names.index(""))
        damaged_names.warn_of_dates(column)
        rows = np.flatnonzero(column.packed.lengths[: len(names)])
        items, own = list(filter(None, names)), None if places is None else places[rows]
        return maker.listing(column.name, items, own, lambda entry: column.locate(rows[entry]))

    made = [listing(column, lists[column.name]) for column in reading.values]
    counts = _counts_in_headings(reading) or [1] * len(made)
    return [one for own, n in zip(made, counts, strict=True) for one in repeated(own.name, own, n)]


def _counts_in_headings(reading: Reading) -> list[int] | None:
    """A preference schedule heads each ballot by the number of voters who cast it."""
    table, corner = reading.table, reading.table.columns[0]
    found = [_VOTERS.fullmatch(column.name) for column in reading.values]
    counts = [int(one["count"]) for one in found if one]
    if len(counts) < len(found):
        return None
    if names_count(corner.name) or all(one and one["unit"] for one in found):
        check_lists(table.file.label, sum(counts), reading.setting.options)
        table.file.note("each column counts as often as its heading says.")
        return counts
    is_told = table.form.is_typed or reading.setting.options.layout
    if counts != sorted(counts) and max(counts) < _EARLIEST_YEAR and not is_told:
        raise table.error(
            f"the headings {examples(map(str, counts))} may count the ballots. If so, write them as "
            f"'{counts[0]} voters'; if they are names, pass {as_typed(layout='lists')}."
        )
    return None
