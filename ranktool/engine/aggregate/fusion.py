"""Reciprocal rank fusion (Cormack, Clarke and Büttcher 2009)."""

import numpy as np

from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.distinct import cell_weights
from ranktool.rankings import Rankings


def reciprocal_rank_fusion(rankings: Rankings, *, rrf_k: float) -> Consensus:
    """The sum of weight/(k + mid-rank), over the lists that ranked the item."""
    terms = cell_weights(rankings) / (rrf_k + rankings.mid_ranks)
    sums = np.sum(terms, axis=1, where=rankings.ranked)
    return Consensus(score=sums, keys=-sums)
