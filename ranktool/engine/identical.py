"""Finds the lists that are identical, so that each is worked on once."""

from collections.abc import Hashable

import numpy as np
from numpy.typing import NDArray

from ranktool.rankings import Indices, Rankings


def first_copies(
    rankings: Rankings, *, by_scores: bool = False, by_category: bool = False
) -> Indices:
    """For each list, the first one with the same cells: itself, if it is no copy.

    With `by_scores` or `by_category`, those must be the same too.
    """
    tables: list[NDArray[np.generic]] = [rankings.first, rankings.last]
    if by_scores and rankings.scores is not None:
        tables.append(rankings.scores)
    categories = (by_category and rankings.categories) or (None,) * len(rankings.lists)
    shapes = zip(rankings.listed.tolist(), rankings.extent.tolist(), categories, strict=True)
    seen: dict[Hashable, int] = {}
    return np.array(
        [
            seen.setdefault((shape, *(table[:, j].tobytes() for table in tables)), j)
            for j, shape in enumerate(shapes)
        ]
    )
