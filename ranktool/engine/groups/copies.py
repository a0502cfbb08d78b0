"""Near-copies, which would pass for a camp because they share their noise.

They form a cluster that is far tighter than the other lists are. A tight camp does too, but it lies
far from the others, whereas copies agree with them about as well as any one list does.
"""

import math

import numpy as np

from ranktool.engine.groups.lists import Lists
from ranktool.rankings import Floats, Indices

FEWEST_IN_A_CAMP = 3

_LONG = 15  # places; shorter lists come close to each other by chance
# A distance is 1 − the correlation of normal scores. The validation of groups tries these ratios.
_TIGHT, _ALL_BUT_IDENTICAL = 1 / 3, 1 / 25  # a cluster's width, over the distances about it
_ABOUT_AS_WELL, _NEIGHBOURS, _LIKE_DEPTH = 0.7, 3, 3


def originals(lists: Lists, scores: Floats) -> Indices:
    """For each list, the one that stands for it: −1 unless it is in a cluster of near-copies."""
    found = np.full(len(scores), -1)
    long = np.flatnonzero((lists.places >= _LONG) & (lists.counts > 0))
    if len(long) < 2:
        return found
    distances = (1 - scores[long] @ scores[long].T).round(9).clip(0)
    counts, log_places = lists.counts[long], np.log(lists.places[long])
    # Pairs go first, so that none makes the lists outside a larger cluster seem close.
    for width, members in sorted(_clusters(distances), key=lambda pair: counts[pair[1]].sum()):
        size = counts[members].sum()
        outside = np.setdiff1d(np.flatnonzero((found[long] < 0) | (found[long] == long)), members)
        if size < 2 or not len(outside):
            continue
        # Lists of one depth correlate more for that alone, so they are measured against their like.
        is_alike = np.abs(log_places[outside] - log_places[members].mean()) < math.log(_LIKE_DEPTH)
        outside, tight = (
            (outside[is_alike], _TIGHT) if is_alike.sum() > 1 else (outside, _ALL_BUT_IDENTICAL)
        )
        to_outside = distances[members][:, outside]
        if width > tight * to_outside.min():
            continue
        among = distances[np.ix_(outside, outside)]
        np.fill_diagonal(among, np.where((counts > 1) & (found[long] < 0), 0, np.inf)[outside])
        if size < FEWEST_IN_A_CAMP or _are_copies(
            size, width, to_outside.mean(axis=0), among, lists.items
        ):
            found[long[members]] = long[min(members)]
    return found


def _clusters(distances: Floats) -> list[tuple[float, list[int]]]:
    """The width and the members of each node of the average-linkage tree."""
    from scipy.cluster.hierarchy import linkage

    clusters = [(0.0, [j]) for j in range(len(distances))]
    for a, b, width, _ in linkage(distances[np.triu_indices(len(distances), 1)], "average"):
        clusters.append((width, clusters[int(a)][1] + clusters[int(b)][1]))
    return clusters


def _are_copies(size: float, width: float, to_outside: Floats, among: Floats, items: int) -> bool:
    """Whether a tight cluster is copies. `among` has the other lists' distances, 0 for a repeat."""
    nearest = among.min(axis=1)
    loose = np.flatnonzero(_TIGHT * nearest > width)
    if len(loose) < 2 or len(loose) < min(size, len(nearest)):
        return False
    if size <= len(loose) and width < _ALL_BUT_IDENTICAL * np.quantile(nearest, 0.25):
        return True
    near = loose[np.argsort(to_outside[loose], kind="stable")[:_NEIGHBOURS]]
    with_them = 1 - to_outside[near].mean()
    between_them = 1 - among[np.ix_(near, near)][np.triu_indices(len(near), 1)].mean()
    return bool(with_them > max(_ABOUT_AS_WELL * between_them, 2 / math.sqrt(items)))
