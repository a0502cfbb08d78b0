"""Whether the lists link all the items, directly or through other lists."""

import numpy as np

from ranktool.rankings import Indices, Rankings


def count_blocks(rankings: Rankings) -> int:
    """How many sets of lists have no assessed item in common with the rest."""
    assessed = rankings.assessed
    if assessed.all(axis=1).any():
        return 1
    # Each list takes the lowest label among the lists that share an item with it. Labels only
    # fall, so this ends.
    labels: Indices = np.arange(len(rankings.lists))
    while True:
        of_items = np.where(assessed, labels, len(labels)).min(axis=1, keepdims=True)
        joined = np.minimum(labels, np.where(assessed, of_items, len(labels)).min(axis=0))
        if (joined == labels).all():
            return len(np.unique(labels))
        labels = joined[joined]
