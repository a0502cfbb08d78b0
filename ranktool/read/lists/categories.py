"""The categories of lists that share a lab, a platform or their raw data."""

from collections.abc import Sequence

import numpy as np

from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Indices
from ranktool.read.cells.table import Column, Table
from ranktool.read.lists.listing import Listing
from ranktool.tabular.dialect import distinct


def category_in(table: Table, column: Column, rows: Indices, name: str) -> str | None:
    """The one category that the rows of a list give it."""
    codes, every = column.coded
    labels = list(filter(None, (every[code] for code in np.unique(codes[rows]))))
    if len(labels) > 1:
        cause = f"list {quoted(name)} has several categories ({examples(labels)}). Give it one."
        raise table.error(cause, column=column)
    return labels[0] if labels else None


def own_categories(names: Sequence[str], listings: Sequence[Listing]) -> tuple[str, ...] | None:
    """The categories that the lists' own files gave, if any did."""
    found = [listing.category for listing in listings]
    return alone_where_none(names, found) if any(found) else None


def alone_where_none(lists: Sequence[str], found: Sequence[str | None]) -> tuple[str, ...]:
    """A category for every list: one without gets its own, under its own name."""
    shared = list(dict.fromkeys(filter(None, found)))
    own = distinct([*shared, *lists])[len(shared) :]
    return tuple(category or name for category, name in zip(found, own, strict=True))
