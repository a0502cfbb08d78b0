"""The numbers that the ratings are to allow for."""

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.rankings import Floats
from ranktool.read.cells.table import Column, Table
from ranktool.read.pairs.outcomes import scores_in


def covariate_columns(table: Table, entry: str) -> list[Column]:
    columns = table.all_chosen(entry, "covariate")
    is_one_twice = len(columns) == 1 and "," in entry and "," not in columns[0].name
    if len(columns) not in (1, 2) or is_one_twice:
        raise table.error(
            f"{as_typed(covariate=entry)} must name one column, or two different ones as A,B. "
            "Give each covariate separately."
        )
    return columns


def covariate_values(columns: list[Column]) -> Floats:
    """One column as it is, or (A − B)/(A + B) of two."""
    values = [scores_in(column) for column in columns]
    for column, own in zip(columns, values, strict=True):
        cause = "a covariate needs a finite number in every game. Fill it in, or delete the row."
        column.refuse_any(~np.isfinite(own), cause)
        if len(columns) == 2:
            cause = (
                "(A - B)/(A + B) needs numbers of 0 or more. Correct it, or give "
                f"{as_typed('covariate')} one column that holds the difference."
            )
            column.refuse_any(own < 0, cause)
    if len(values) == 1:
        return values[0]
    ours, theirs = values
    return np.asarray((ours - theirs) / np.where(ours + theirs, ours + theirs, 1))
