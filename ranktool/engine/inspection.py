"""The items at the top of each list."""

import numpy as np

from ranktool.rankings import Rankings


def leading_items(rankings: Rankings, count: int) -> list[list[str]]:
    """The first `count` names of each list. Tied ones come in alphabetical order."""
    first = rankings.first.T
    depths = np.minimum(count, rankings.listed).astype(first.dtype)
    cells_on_top = np.flatnonzero((first > 0) & (first <= depths[:, None]))
    lists, rows = np.divmod(cells_on_top, first.shape[1])
    names = {row: rankings.names[row] for row in np.unique(rows).tolist()}
    leaders: list[list[str]] = [[] for _ in rankings.lists]
    cells = zip(lists.tolist(), first[lists, rows].tolist(), rows.tolist(), strict=True)
    for j, _, name in sorted((j, place, names[row]) for j, place, row in cells):
        if len(leaders[j]) < count:
            leaders[j].append(name)
    return leaders
