"""Which items stand higher in the lists than they usually do: the columns, and the words."""

from collections.abc import Iterator

import numpy as np

from ranktool.answers.agreement import specific_rows
from ranktool.commands.shared.background import Background
from ranktool.engine.p_values import q_values
from ranktool.messages.wording import examples
from ranktool.rankings import Indices
from ranktool.result import Table

COLUMNS = ("background_rank", "p_background", "q_background")
# With 999, the count of specific genes among the neurological diseases moved by a third with the seed.
DRAWS = 4999


def columns(family: list[Background], items: int, order: Indices) -> Table:
    """Empty for an item that the background did not assess, or that only one list did.

    The columns are those of the family's first comparison, and the q-values hold over them all.
    """
    background, every = family[0], np.concatenate([one.comparison.item_p_values for one in family])
    p = background.comparison.item_p_values
    q = q_values(every, int(np.isfinite(every).sum()))[: len(p)]

    by_row = np.full((len(COLUMNS), items + 1), np.nan)  # the last is for the items with no row
    by_row[:, background.rows] = background.comparison.usual_ranks, p, q
    return dict(zip(COLUMNS, by_row[:, order], strict=True))


def warnings(table: Table, background: Background, order: Indices) -> Iterator[str]:
    rows = specific_rows(table)
    unnamed = table["item"][rows[~np.isin(order[rows], background.rows[background.is_named])]]
    if len(unnamed):
        yield (
            f"Of the items that stand higher than usual, the background never names {examples(unnamed)}. "
            "Check that it could have, and does not spell such names in another way."
        )
