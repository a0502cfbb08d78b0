"""The mean of three methods that fail on different kinds of lists."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ranktool.engine.aggregate.borda import Unlisted, geometric_mean
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.canonical import canonical_order
from ranktool.engine.distinct import cell_weights, list_weights
from ranktool.engine.normal_scores import normal_scores
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.engine.signal.model import fit
from ranktool.rankings import NOT_ASSESSED, Floats, Rankings, tie_intervals

# The fit stops short of its fixed point, and leaves equal items this many posterior SDs apart.
_RESOLUTION = 0.1


def ensemble(rankings: Rankings, *, unlisted: Unlisted, rrf_k: float) -> Consensus:
    """Each item's mean normal score in the orders of the signal, rrf and the geometric mean."""
    is_weighted = rankings.weights is not None
    rows, columns = canonical_order(rankings, with_values=is_weighted)
    ordered = rankings.take(items=rows, lists=columns)
    posterior = fit(ordered, weights=list_weights(ordered) if is_weighted else None).posterior
    back = np.argsort(rows)
    signal = posterior.signal[back]
    complete = rankings if rankings.is_complete else _completed(rankings, -signal)
    # As rrf, but an item below a cut has its mid-rank. With nothing for it, rrf on a few candidates
    # would only count the ballots that name each.
    fused = without_noise(-(cell_weights(complete) / (rrf_k + complete.mid_ranks)).sum(axis=1))
    geometric = without_noise(geometric_mean(complete, unlisted=unlisted).keys)
    scale = posterior.signal.std() / max(posterior.means.std(), 1e-300)
    resolution = _RESOLUTION * scale * np.sqrt(posterior.variances[back])
    keys = {
        "signal": _with_ties(-signal, fused + 1j * geometric, resolution),
        "rrf": fused,
        "geometric": geometric,
    }
    ranks = {name: ranks_of(own) for name, own in keys.items()}
    by_signal, *by_others = (normal_scores(own) for own in ranks.values())
    # Only the signal knows how little a few lists show. So the other two count by the share of
    # the pairs of lists that assessed the item.
    lists, assessing = len(rankings.lists), rankings.assessed.sum(axis=1)
    share = assessing * (assessing - 1) / (lists * (lists - 1))
    scores = ((by_signal + share * sum(by_others)) / (1 + 2 * share)).round(12) + 0.0
    return Consensus(score=scores, keys=-scores, member_ranks=ranks, converged=posterior.converged)


def _with_ties(keys: Floats, others: NDArray[np.complex128], resolution: Floats) -> Floats:
    """The keys, tied again where the `others` are equal and the fit's difference is only residue."""
    groups = np.unique(others, return_inverse=True)[1]
    lowest, highest = np.full((2, len(keys)), [[np.inf], [-np.inf]])
    np.minimum.at(lowest, groups, keys)
    np.maximum.at(highest, groups, keys)
    is_tied = np.bincount(groups, (highest - lowest)[groups] > resolution) == 0
    return np.where(is_tied[groups], lowest[groups], keys)


def _completed(rankings: Rankings, keys: Floats) -> Rankings:
    """Each patchy list starts from the order of `keys`, and deals again the places of its own items.

    As they are, rrf would mostly count the lists that assessed an item, and the geometric mean
    would favour the items of short lists.
    """
    places = np.mean(tie_intervals(keys), axis=0)
    dealt, below = rankings.mid_ranks, rankings.below_cut
    for j in np.flatnonzero(rankings.extent < rankings.total):
        is_own = rankings.first[:, j] != NOT_ASSESSED
        own = np.sort(places[is_own])
        dealt[:, j] = places
        dealt[is_own, j] = (
            own[rankings.first[is_own, j] - 1] + own[rankings.last[is_own, j] - 1]
        ) / 2
        if rankings.listed[j] < len(own):
            below[~is_own, j] = places[~is_own] >= own[rankings.listed[j]]
    complete = Rankings.from_keys(dealt, items=rankings.names, below=below, total=rankings.total)
    if rankings.weights is None:
        return complete
    means = cell_weights(rankings).sum(axis=0) / rankings.assessed.sum(axis=0)
    return replace(complete, weights=np.where(rankings.assessed, rankings.weights, means))
