"""A table of other names for the same items."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ranktool.errors import InputError
from ranktool.options.reading import InputOptions, TableOptions
from ranktool.read.cells.numbers import is_missing
from ranktool.read.opening import Opener
from ranktool.read.side.keyed import side_options

# The column of the names to use, and those of the others: NCBI's gene_info, and HGNC's two tables.
_PUBLISHED = (
    ("Symbol", ("Synonyms",)),
    ("symbol", ("alias_symbol", "prev_symbol")),
    ("Approved symbol", ("Alias symbols", "Previous symbols", "Alias symbol", "Previous symbol")),
)


def read_aliases(options: InputOptions, opener: Opener) -> dict[str, set[str]]:
    """For each other name, the names to use that it stands for. A name to use stands for itself."""
    if options.aliases is None:
        return {}
    fold = str.casefold if options.ignore_case else str
    rows, meanings = list(_rows(options.aliases, side_options(options), opener)), defaultdict(set)
    for name, *others in rows:
        for other in others:
            meanings[fold(other)].add(name)
    return {**meanings, **{fold(name): {name} for name, *_ in rows}}


def _rows(source: object, options: TableOptions, opener: Opener) -> Iterator[list[str]]:
    if isinstance(source, Mapping):
        for name, others in source.items():
            yield [str(name), *(others.split("|") if isinstance(others, str) else map(str, others))]
        return
    columns, mark = None, r"\|"
    with suppress(InputError):  # a table of one's own may be ragged, and have no header
        table = opener.table(source, replace(options, header=True))
        for heading, headings in _PUBLISHED:
            names, rest = table.find(heading), [*filter(None, map(table.find, headings))]
            if names and rest:
                status = table.find("status")
                table, mark = replace(table, columns=[names, *rest]), r"\||, "
                if status:
                    table = table.take(np.flatnonzero(~status.matches("(?i)withdrawn")))
                columns = table.columns
                break
    if columns is None:
        columns = opener.table(source, replace(options, header=False)).columns
    for name, *cells in zip(*(column.packed for column in columns), strict=True):
        others = (part.strip() for cell in cells for part in re.split(mark, cell))
        if name:
            yield [name, *(other for other in others if not is_missing(other))]
