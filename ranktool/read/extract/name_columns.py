"""The lists of a table with a column of names for each."""

import re

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples
from ranktool.read.cells.headings import names_count
from ranktool.read.cells.table import Column
from ranktool.read.extract import damaged_names
from ranktool.read.extract.from_names import NameLists
from ranktool.read.extract.listing import Listing, Named, repeated
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.recognise.reading import Reading
from ranktool.read.remarks import Remarks
from ranktool.read.source.limits import check_lists

_EARLIEST_YEAR = 1900
_VOTERS = re.compile(
    r"(?i)(?P<count>[1-9]\d{0,8})(?P<unit> (voter|vote|ballot)s?)?(#\d+)?", re.ASCII
)


def lists_of_name_columns(reading: Reading, vocabulary: Vocabulary, remarks: Remarks) -> Named:
    table, options = reading.table, reading.setting.options
    lists = {column.name: column.names() for column in reading.values}
    damaged_names.strip_padding(table, lists, remarks)
    if options.header is None and table.form.header and not table.form.is_typed:
        damaged_names.check_header(table, lists)
    places = None if reading.position is None else table.values(reading.position)
    maker = NameLists(table.label, options, vocabulary, remarks)

    def listing(column: Column, names: list[str]) -> Listing:
        if not names:
            cause = f"the list is empty. Name the others with {as_typed('columns')}."
            raise table.error(cause, column=column)
        if "" in names and places is None and options.layout != "sets":
            cause = "the list has a hole. Close it up, or give each row its rank in a first column."
            raise table.error(cause, names.index(""), column)
        damaged_names.warn_of_dates(table, column, remarks)
        rows = np.flatnonzero(column.packed.lengths[: len(names)])
        return maker.listing(
            column.name,
            list(filter(None, names)),
            None if places is None else places[rows],
            lambda entry: table.locate(int(rows[entry]), column.position),
        )

    made = [(column.name, listing(column, lists[column.name])) for column in reading.values]
    counts = _counts_in_headings(reading, remarks)
    return [
        one
        for (name, own), count in zip(made, counts, strict=True)
        for one in repeated(name, own, count)
    ]


def _counts_in_headings(reading: Reading, remarks: Remarks) -> list[int]:
    """A preference schedule heads each ballot by the number of voters who cast it."""
    table, corner = reading.table, reading.table.columns[0]
    found = [_VOTERS.fullmatch(column.name) for column in reading.values]
    counts = [int(one["count"]) for one in found if one]
    if len(counts) < len(found):
        return [1] * len(found)
    if names_count(corner.name) or all(one and one["unit"] for one in found):
        check_lists(table.label, sum(counts), reading.setting.options)
        remarks.note(f"{table.label}: each column counts as often as its heading says.")
        return counts
    is_told = table.form.is_typed or reading.setting.options.layout
    if counts != sorted(counts) and max(counts) < _EARLIEST_YEAR and not is_told:
        raise table.error(
            f"the headings {examples(map(str, counts))} may count the ballots. If so, write them as "
            f"'{counts[0]} voters'; if they are names, pass {as_typed(layout='lists')}."
        )
    return [1] * len(found)
