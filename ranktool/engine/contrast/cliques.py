"""Sets of items of which no two differ. Items are numbered in the order of their mean ranks."""

import numpy as np

from ranktool.rankings import Floats, Mask


def bars(mean_ranks: Floats, differ: Mask) -> list[range]:
    """The longest runs of neighbours that hold no differing pair.

    A bar covers all that lies between its ends, so items of equal mean rank are in or out together.
    """
    bounds = np.flatnonzero(np.diff(mean_ranks, prepend=-np.inf, append=np.inf)).tolist()
    found: list[range] = []
    for place, start in enumerate(bounds[:-1]):
        stop = start
        for bound in bounds[place + 1 :]:
            if differ[start:bound, stop:bound].any():
                break
            stop = bound
        if stop - start > 1 and not (found and found[-1].stop >= stop):
            found.append(range(start, stop))
    return found


def cliques(differ: Mask) -> list[list[int]]:
    """Maximal sets such that two items share one exactly when they do not differ.

    Each is grown from a pair that no earlier one holds. Listing every maximal set could take
    exponential time, and would say no more.
    """
    covered = differ.copy()
    found = []
    for a, b in zip(*np.triu_indices(len(differ)), strict=True):
        if covered[a, b]:
            continue
        members, allowed = np.zeros(len(differ), bool), ~differ[a] & ~differ[b]
        for item in (*range(a, len(differ)), *range(a - 1, -1, -1)):
            if allowed[item]:
                members[item] = True
                allowed &= ~differ[item]
        covered[np.ix_(members, members)] = True
        found.append(np.flatnonzero(members).tolist())
    return sorted(found)
