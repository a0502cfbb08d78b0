"""Gives the items that no list names cells of their own."""

import numpy as np

from ranktool.rankings import Positions, Rankings


def with_unseen(rankings: Rankings, count: int | None = None) -> tuple[Positions, Positions]:
    """The first and last positions, lists × items, with columns for the unseen items too."""
    count = rankings.unseen if count is None else count
    first, last = (
        np.hstack([cells.T, np.repeat(unseen[:, None], count, axis=1)])
        for cells, unseen in zip(
            (rankings.first, rankings.last), rankings.unseen_cells, strict=True
        )
    )
    return first, last
