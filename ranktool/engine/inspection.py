"""What each list holds."""

from dataclasses import dataclass

import numpy as np

from ranktool.rankings import Indices, Rankings


@dataclass(frozen=True)
class Holdings:
    tied: Indices  # for each list, the ranked items that share their positions
    shared: Indices  # for each list, the ranked items that another list ranks too
    in_every_list: int
    in_one_list: int


def holdings(rankings: Rankings) -> Holdings:
    ranked = rankings.ranked
    holders = ranked.sum(axis=1)
    return Holdings(
        tied=rankings.tied.sum(axis=0),
        shared=(ranked & (holders > 1)[:, None]).sum(axis=0),
        in_every_list=int((holders == len(rankings.lists)).sum()),
        in_one_list=int((holders == 1).sum()),
    )


def leading_items(rankings: Rankings, count: int) -> list[list[str]]:
    """The first `count` names of each list. Tied ones come in alphabetical order."""
    first = rankings.first.T
    depths = np.minimum(count, rankings.listed).astype(first.dtype)
    cells_on_top = np.flatnonzero((first > 0) & (first <= depths[:, None]))
    lists, rows = np.divmod(cells_on_top, first.shape[1])
    names = {row: rankings.names[row] for row in np.unique(rows).tolist()}
    leaders: list[list[str]] = [[] for _ in rankings.lists]
    cells = zip(
        lists.tolist(),
        first[lists, rows].tolist(),
        map(names.__getitem__, rows.tolist()),
        strict=True,
    )
    for j, _, name in sorted(cells):
        if len(leaders[j]) < count:
            leaders[j].append(name)
    return leaders
