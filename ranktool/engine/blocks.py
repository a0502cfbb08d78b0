"""Whether the lists link all the items, directly or through other lists."""

import numpy as np

from ranktool.rankings import Indices, Mask, Positions


def count_blocks(holds: Mask) -> int:
    """How many sets of items no list links with the rest. `holds` is items × lists.

    An item that no list holds is in no set.
    """
    holds = holds[holds.any(axis=1)]
    if holds.all(axis=0).any() or holds.all(axis=1).any():
        return 1
    # Each list is linked with the first list that holds each of its items.
    items, lists = np.nonzero(holds)
    firsts = holds.argmax(axis=1)
    return len(np.unique(linked(firsts[items], lists, holds.shape[1])[firsts]))


def linked(a: Positions | Indices, b: Positions | Indices, nodes: int) -> Indices:
    """For each node, the lowest one that a chain of the links a–b leads to."""
    roots = np.arange(nodes)
    while (apart := roots[a] != roots[b]).any():
        ends = roots[a[apart]], roots[b[apart]]
        np.minimum.at(roots, np.maximum(*ends), np.minimum(*ends))
        while (roots != roots[roots]).any():
            roots = roots[roots]
    return roots
