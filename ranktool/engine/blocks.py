"""Whether the lists link all the items, directly or through other lists."""

import numpy as np

from ranktool.rankings import Mask


def count_blocks(holds: Mask) -> int:
    """How many sets of items no list links with the rest. `holds` is items × lists.

    An item that no list holds is in no set.
    """
    holds = holds[holds.any(axis=1)]
    if holds.all(axis=0).any() or holds.all(axis=1).any():
        return 1
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    items, lists = np.nonzero(holds)
    nodes = sum(holds.shape)
    links = coo_array((np.ones(len(items)), (items, len(holds) + lists)), shape=(nodes, nodes))
    return len(np.unique(connected_components(links, directed=False)[1][: len(holds)]))
