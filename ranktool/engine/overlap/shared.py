"""The expected number of items in the top d of enough lists, over all orders of the ties."""

import numpy as np

from ranktool.engine.trials import chance_of_at_least
from ranktool.rankings import Floats, Indices, Positions

_CELLS_A_BATCH = 1 << 20


def expected_shared(
    first: Positions, last: Positions, at_least: int, depth: int, copies: Indices | None = None
) -> Floats:
    """`first` and `last` are items × lists, with 0 where a list lacks the item for good."""
    copies = np.ones(len(first), np.intp) if copies is None else copies
    never = np.int32(depth + 1)
    first, last = (np.where(each > 0, each, never) for each in (first, last))
    possible, certain = (
        np.minimum(np.sort(each)[:, at_least - 1], never) for each in (first, last)
    )
    shared = np.bincount(certain, copies, depth + 2)[1:-1].cumsum()
    if not (unsure := possible < certain).any():
        return shared
    # Between those two depths an item counts by its chance. Equal rows are taken together.
    cells = np.column_stack([first, last, possible, certain])[unsure]
    cells, which = np.unique(cells, axis=0, return_inverse=True)
    copies = np.bincount(which.ravel(), copies[unsure])
    (first, last), (possible, certain) = np.split(cells[:, :-2], 2, axis=1), cells[:, -2:].T
    ends = np.cumsum(certain - possible)
    step = max(1, _CELLS_A_BATCH // first.shape[1])
    for start in range(0, ends[-1], step):
        cases = np.arange(start, min(start + step, ends[-1]))
        rows = np.searchsorted(ends, cases, "right")
        depths = cases - ends[rows] + certain[rows]
        within = ((depths[:, None] - first[rows] + 1) / (last[rows] - first[rows] + 1)).clip(0, 1)
        shared += np.bincount(
            depths - 1, copies[rows] * chance_of_at_least(at_least, within.T), depth
        )
    return shared
