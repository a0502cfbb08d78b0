"""What the consensus would be without each list."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.compare import compare
from ranktool.engine.ranks import ranks_of
from ranktool.engine.replication import Replicates
from ranktool.engine.signal.ep import fit_ep
from ranktool.engine.signal.model import Fitted
from ranktool.engine.signal.votes import without_one
from ranktool.rankings import Floats, Indices, Mask, Rankings


@dataclass(frozen=True)
class Influence:
    """For each given list, how the fit changes without it."""

    kendall: Floats  # τ-b with the fit to all; NaN if either ties every item
    top_changed: Indices  # how many items leave the top
    best: Indices  # the row of the first item; of several, the first by name
    converged: Mask


def influence(fitted: Fitted, top: int, replicates: Replicates) -> Influence:
    """Refits without each list in turn. Noise is learned anew, and shared votes are kept."""
    lists = len(fitted.votes.counts)
    refits = replicates.run(_leave_out, fitted, top, stream="lists", count=lists, batch=1)
    kendall, top_changed, best, converged = (
        np.array(values)[fitted.distinct.of_list] for values in zip(*refits, strict=True)
    )
    return Influence(kendall, top_changed, best, converged)


def _leave_out(
    fitted: Fitted, top: int, _: Generator, lists: range
) -> tuple[float, int, int, bool]:
    whole, votes = fitted.posterior, fitted.votes
    without = fit_ep(
        whole.rankings,
        counts=without_one(votes, lists.start),
        votes=votes.labels,
        equal_noise=fitted.equal_noise,
        misfit=votes.misfit,
    )
    before, after = ranks_of(-whole.signal), ranks_of(-without.signal)
    best = min(np.flatnonzero(after == 1), key=lambda row: whole.rankings.items[row])
    return (
        float(compare(Rankings.from_keys(np.column_stack([before, after])))["kendall"][0, 1]),
        int(((before <= top) & (after > top)).sum()),
        int(best),
        without.converged,
    )
