"""Gives the items that no list names cells of their own."""

import numpy as np

from ranktool.rankings import Floats, Positions, Rankings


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


def with_unseen_row(rankings: Rankings) -> tuple[Positions, Positions, Floats]:
    """The same as items × lists, with one row for any unseen; and how many items each row stands for."""
    first, last = with_unseen(rankings, min(rankings.unseen, 1))
    copies = np.append(np.ones(len(rankings.first)), rankings.unseen)
    return first.T, last.T, copies[: first.shape[1]]
