"""The item that `reference` names."""

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Indices, Names


def reference_row(items: Names, reference: str | None) -> int | None:
    if reference is None:
        return None
    if not len(rows := np.flatnonzero(items == reference)):
        raise InputError(
            f"{as_typed('reference')} {quoted(reference)} is not an item. Name one of "
            f"{examples(sorted(items), 10)}."
        )
    return int(rows[0])


def with_reference(order: Indices, most: int, reference: int | None) -> Indices:
    """The first rows of the order. The reference takes the last place if it is not among them."""
    rows = order[:most]
    return rows if reference is None or reference in rows else np.append(rows[:-1], reference)


def place_of(reference: int | None, rows: Indices) -> int | None:
    return None if reference is None else rows.tolist().index(reference)
