"""Percentile intervals for whole-number estimates, such as ranks and depths."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ranktool.rankings import Positions


class RankTally:
    """What is kept of the items' ranks in many replicates, which come as replicates × items."""

    def __init__(self, batches: Iterable[Positions], tail: int, top: int) -> None:
        """`tail` replicates lie at or beyond each end of an item's interval."""
        held: list[Positions] = []
        in_top, winners = np.zeros(1, np.intp), []
        for ranks in batches:
            in_top = in_top + (ranks <= top).sum(axis=0)
            winners.append(ranks.argmin(axis=1))
            held.append(ranks)
            if sum(map(len, held)) > 6 * tail:
                held = _tails(held, tail)
        lowest, highest = _tails(held, tail)
        # `percentile_interval` gives the same for these two as for all the replicates.
        self.ends, self.in_top = (lowest[-1], highest[0]), in_top
        self.winners = np.concatenate(winners)  # of each replicate


def _tails(batches: list[Positions], tail: int) -> list[Positions]:
    ordered = np.sort(np.vstack(batches), axis=0)
    return [ordered[:tail].copy(), ordered[-tail:].copy()]


def percentile_interval(draws: ArrayLike, estimate: ArrayLike, level: float) -> tuple[Any, Any]:
    """Along axis 0 of the draws, widened to hold the estimate itself."""
    ordered = np.sort(np.asarray(draws), axis=0)
    in_tail = draws_in_a_tail(len(ordered), level)
    return np.minimum(ordered[in_tail - 1], estimate), np.maximum(ordered[-in_tail], estimate)


def draws_in_a_tail(draws: int, level: float) -> int:
    """B draws cut the line into B + 1 equally likely parts (Davison and Hinkley 1997, section 5.2)."""
    return max(int((draws + 1) * (1 - level) / 2 + 1e-9), 1)
