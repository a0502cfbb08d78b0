"""Each list, held against the shortlist of the others."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import bdtr, bdtrc

from ranktool.engine.canonical import canonical_order
from ranktool.engine.p_values import q_values
from ranktool.engine.pooling import pooled, vote_labels
from ranktool.engine.shortlist.p_values import p_values
from ranktool.rankings import Floats, Indices, Mask, Rankings

_RATE, _FALSE_ALARMS = 0.1, 0.02  # of the others' shortlist; of each verdict, over all the lists
# As shares of the way from chance to all, or to none. Genes move together, so a study of noise
# strays further from chance than a binomial does, and a small p is not enough.
_LEAST_EXCESS, _USUAL_EXCESS = 0.25, 0.5


@dataclass(frozen=True)
class Confirmation:
    """For each list."""

    predicted: Indices  # the items that it assessed, on the shortlist of the others
    confirmed: Indices  # those that it puts on the same side
    chance: Floats  # of each, if the list were unrelated

    @property
    def p_values(self) -> Floats:
        return np.where(self.confirmed, bdtrc(self.confirmed - 1, self.predicted, self.chance), 1)

    @property
    def replicates(self) -> Mask:
        is_large = self.confirmed >= self.predicted * self._share(_LEAST_EXCESS)
        return is_large & (self.p_values <= 0.05)

    @property
    def is_reversed(self) -> Mask:
        is_large = self.confirmed <= self.predicted * self.chance * (1 - _LEAST_EXCESS)
        return is_large & self._is_under(self.chance, _FALSE_ALARMS / 10)

    @property
    def fails(self) -> Mask:
        """Whether it is shown to confirm fewer than a weak but concordant study would."""
        is_poor = self._is_under(self._share(_USUAL_EXCESS), _FALSE_ALARMS)
        return is_poor & ~self.replicates & ~self.is_reversed

    def _share(self, excess: float) -> Floats:
        return self.chance + excess * (1 - self.chance)

    def _is_under(self, share: Floats, level: float) -> Mask:
        return np.asarray(bdtr(self.confirmed, self.predicted, share) <= level / len(share))


def confirmation(
    rankings: Rankings, sides: Floats | None, ends: int, rng: Generator
) -> Confirmation:
    """`sides` is items × lists, and positive on the side of the top; by default a list's upper half.

    With two `ends`, the bottom of the consensus is predicted too.
    """
    if sides is None:
        is_cut = rankings.extent - rankings.listed > 1
        middles = np.where(is_cut, rankings.listed + 0.5, (rankings.extent + 1) / 2)
        sides = middles - rankings.mid_ranks
    votes = vote_labels(rankings)
    found = _against_the_others(rankings, sides, ends, votes, np.ones(len(votes), bool), rng)
    if found.is_reversed.any():  # such a list cancels a good one, and so shortens the shortlists
        return _against_the_others(rankings, sides, ends, votes, ~found.is_reversed, rng)
    return found


def _against_the_others(
    rankings: Rankings, sides: Floats, ends: int, votes: Indices, is_trusted: Mask, rng: Generator
) -> Confirmation:
    counts, chance = np.zeros((2, len(votes)), np.intp), np.full(len(votes), 0.5)
    order, assessed = canonical_order(rankings)[1], rankings.assessed
    for j in order:
        others = order[((votes != votes[j]) & is_trusted)[order]]
        if len(np.unique(votes[others])) < 2:
            continue
        lists = rankings.take(lists=others)
        has_copies = len(np.unique(votes[others])) < len(others)
        p = p_values(pooled(lists).rankings if has_copies else lists, rng)[:ends]
        is_listed = q_values(p.ravel(), ends * rankings.total).reshape(p.shape) <= _RATE
        is_on_side = np.array([sides[:, j] > 0, sides[:, j] < 0])[:ends]
        predicted = (is_listed & assessed[:, j]).sum(axis=1)
        counts[:, j] = predicted.sum(), (is_listed & is_on_side).sum()
        if predicted.any():
            chance[j] = np.average(is_on_side.sum(axis=1) / rankings.extent[j], weights=predicted)
    return Confirmation(counts[0], counts[1], chance)
