"""Measures of every pair of lists."""

from collections.abc import Callable, Sequence

import numpy as np

from ranktool.rankings import Floats, Indices, Rankings


def first_copies(rankings: Rankings) -> Indices:
    """For each list, the first one with the same cells and scores: itself, if it is no copy."""
    parts = [part for part in (rankings.first, rankings.last, rankings.scores) if part is not None]
    seen: dict[bytes, int] = {}
    return np.array(
        [
            seen.setdefault(b"%d" % listed + b"".join(part[:, j].tobytes() for part in parts), j)
            for j, listed in enumerate(rankings.listed)
        ]
    )


def pair_matrices(rankings: Rankings, measure: Callable[[int, int], Sequence[float]]) -> Floats:
    """Symmetric measures, as measures × lists × lists. Identical lists are measured once."""
    distinct, places = np.unique(first_copies(rankings), return_inverse=True)
    a, b = np.triu_indices(len(distinct))
    values = np.array([measure(i, j) for i, j in zip(distinct[a], distinct[b], strict=True)]).T
    matrices = np.empty((len(values), len(distinct), len(distinct)))
    matrices[:, a, b] = matrices[:, b, a] = values
    return matrices[:, places[:, None], places]
