"""The mean of three methods that fail on different kinds of lists."""

import numpy as np

from ranktool.engine.aggregate.borda import Unlisted, geometric_mean
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.aggregate.fusion import reciprocal_rank_fusion
from ranktool.engine.aggregate.weights import list_weights
from ranktool.engine.canonical import canonical_order
from ranktool.engine.normal_scores import normal_scores
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.engine.signal.model import fit
from ranktool.rankings import Rankings


def ensemble(rankings: Rankings, *, unlisted: Unlisted, rrf_k: float) -> Consensus:
    """Each item's mean normal score in the orders of the signal, rrf and the geometric mean."""
    is_weighted = rankings.weights is not None
    rows, columns = canonical_order(rankings, with_values=is_weighted)
    ordered = rankings.take(items=rows, lists=columns)
    posterior = fit(ordered, weights=list_weights(ordered) if is_weighted else None).posterior
    keys = {
        "signal": -posterior.signal[np.argsort(rows)],
        "rrf": without_noise(reciprocal_rank_fusion(rankings, rrf_k=rrf_k).keys),
        "geometric": without_noise(geometric_mean(rankings, unlisted=unlisted).keys),
    }
    ranks = {name: ranks_of(own) for name, own in keys.items()}
    scores = np.mean([normal_scores(own) for own in ranks.values()], axis=0).round(12) + 0.0
    return Consensus(score=scores, keys=-scores, member_ranks=ranks, converged=posterior.converged)
