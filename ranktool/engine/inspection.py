"""What each list holds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ranktool.rankings import Rankings
from ranktool.result import Result, best_first
from ranktool.wording import counted

_FIRST = 3


class Origin(NamedTuple):
    source: str | None
    column: str | None
    best: str


def inspection(rankings: Rankings, origins: Sequence[Origin]) -> Result:
    ranked = rankings.ranked
    holders = ranked.sum(axis=1)
    in_all, in_one = int((holders == len(rankings.lists)).sum()), int((holders == 1).sum())
    sources, columns, bests = (np.array(each, object) for each in zip(*origins, strict=True))
    return Result(
        columns={
            "list": np.array(rankings.lists, object),
            "source": sources,
            "column": columns,
            "best": bests,
            "ranked": rankings.listed,
            "tied": rankings.tied.sum(axis=0),
            "missing": rankings.total - rankings.listed,
            "shared": ranked[holders > 1].sum(axis=0),
            "first_items": np.array(
                [_first_items(rankings, j) for j in range(len(origins))], object
            ),
        },
        summary={
            "lists": len(rankings.lists),
            "items": rankings.total,
            "in_every_list": in_all,
            "in_one_list": in_one,
        },
        finding=(
            f"Of {counted(rankings.total, 'item')}, {in_all:,} are ranked in every list and "
            f"{in_one:,} in one list only. Check that each list's first items are those you expect."
        ),
    )


def _first_items(rankings: Rankings, j: int) -> str:
    first = rankings.first[:, j]
    rows = np.flatnonzero((first > 0) & (first <= min(_FIRST, rankings.listed[j])))
    names = rankings.items[rows]
    return ", ".join(names[best_first(names, first[rows].astype(float))][:_FIRST])
