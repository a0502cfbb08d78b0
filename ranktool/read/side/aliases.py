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
from ranktool.read.cells.table import Column
from ranktool.read.opening import Opener

# The headings of the names to use, and of the others, in HGNC's tables and NCBI's gene_info.
_NAMES = ("Approved symbol", "Symbol")
_OTHERS = (
    *("Synonyms", "Symbol_from_nomenclature_authority", "alias_symbol", "prev_symbol"),
    *("Alias symbols", "Previous symbols", "Alias symbol", "Previous symbol"),
)
_GENE_INFO = (2, 4, 10)  # the places of Symbol, Synonyms and the authority's symbol


def read_aliases(options: InputOptions, opener: Opener) -> dict[str, set[str]]:
    """For each other name, the names to use that it stands for. A name to use stands for itself."""
    if options.aliases is None:
        return {}
    fold = str.casefold if options.ignore_case else str
    rows, meanings = list(_rows(options.aliases, options, opener)), defaultdict(set)
    for name, *others in rows:
        for other in others:
            meanings[fold(other)].add(name)
    return {**meanings, **{fold(name): {name} for name, *_ in rows}}


def _rows(source: object, options: TableOptions, opener: Opener) -> Iterator[list[str]]:
    if isinstance(source, Mapping):
        for name, others in source.items():
            yield [str(name), *(others.split("|") if isinstance(others, str) else map(str, others))]
        return
    columns, mark = _published(source, options, opener), r"\||, "
    if not columns:
        columns, mark = opener.side_table(source, options, header=False).columns, r"\|"
    if _is_gene_info(columns):  # its older header is a sentence, and grep leaves none
        columns = [columns[j] for j in _GENE_INFO]
    for name, *cells in zip(*(column.packed for column in columns), strict=True):
        others = (part.strip() for cell in cells for part in re.split(mark, cell))
        if name:
            yield [name, *(other for other in others if not is_missing(other))]


def _published(source: object, options: TableOptions, opener: Opener) -> list[Column]:
    """The column of the names to use, and those of the others, if the headings say which."""
    with suppress(InputError):  # a table of one's own may be ragged, and have no header
        table = opener.side_table(source, options, header=True)
        names, others = table.find(*_NAMES), [*filter(None, map(table.find, _OTHERS))]
        if names and others:
            status, table = table.find("status"), replace(table, columns=[names, *others])
            if status:
                table = table.take(np.flatnonzero(~status.matches("(?i)withdrawn")))
            return table.columns
    return []


def _is_gene_info(columns: list[Column]) -> bool:
    """It has 13 columns or more, and starts with the numbers of the species and the gene."""
    return len(columns) >= 13 and all(column.matches(r"^\d+$").all() for column in columns[:2])
