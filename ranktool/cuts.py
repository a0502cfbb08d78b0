"""Breaking ties and cutting at a depth, for lists that are read and lists that are made."""

import numpy as np

from ranktool.rankings import Positions, tie_intervals


def break_ties(
    first: Positions, last: Positions, ties: str, rng: np.random.Generator
) -> tuple[Positions, Positions]:
    """Order each tied group by its rows, or at random, unless the ties are to be kept."""
    if ties == "keep" or first is last:
        return first, last
    rows = np.arange(len(first))
    precedence = rng.permutation(rows) if ties == "random" else rows if ties == "first" else -rows
    return tie_intervals(first.astype(np.int64) * len(rows) + precedence)


def depth_of_top(first: Positions, last: Positions, top: int | None) -> int:
    """A tie across the cut stays whole: above it, unless it runs to the end of the list."""
    if top is None or top >= len(first):
        return len(first)
    reach = int(last[first <= top].max())
    return reach if reach < len(first) else int(first.max()) - 1


def cut_at(
    first: Positions, last: Positions, listed: int, extent: int
) -> tuple[Positions, Positions]:
    """Everything past the `listed` positions becomes one tied group."""
    return np.minimum(first, listed + 1), np.where(first > listed, extent, last)
