"""The test of an item on the lists that had not yet placed it when it entered.

An item is a chance item if the lists place it independently. Its place in each of those lists, as
a share u of what lies below its entry, is then uniform. So the sum of −log u follows a Gamma law,
whose tail is the item's p-value. Where the lists share a bottom, chance items are uniform on the
part above it, which adds a constant to each −log u. That `excess` is taken off first.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.special import gammainc, gammaincc, xlogy

from ranktool.rankings import Floats, Indices, Mask

# The constants were set by judgement, and `benchmarks/validation/fdr.py` checks the result.
# 200 draws leave an error under 0.1 in an item's term, where a chance item's own scatter is 1.
_FEWEST_DRAWS, _MOST_DRAWS, _DRAWN_CELLS = 4, 200, 1_000_000
_TILTS = (0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97)  # each gives a valid Chernoff bound
_TRIMMING_STEPS = 4
_TINY = np.finfo(float).tiny


@dataclass(frozen=True, kw_only=True)
class Remainder:
    """Lists × items. Positions are counted from the item's entry depth down."""

    offsets: Floats  # how far below its entry a list places the item; infinite if unlisted
    before: Indices  # the positions before the item's cell
    widths: Indices  # the positions of the cell
    at_entry: Indices  # the positions whose items the list places at that very depth
    listed: Indices  # the positions above the cut
    remaining: Indices  # all the positions
    is_telling: Mask
    needed: Indices  # of each item: the lists that had to place it for it to enter

    def typical_excess(self, unseen: int) -> float:
        """How far the typical item's mean of −log u passes 1: an empirical null (Efron 2004).

        It is 0 if within two standard errors of that. From the median, each step takes the mean
        of the items in the central 90% of the shifted Gamma law. All the items are seen from one
        depth, and `unseen` more are in no list.
        """
        tested, remaining = self.is_telling & (self.offsets > 0), np.maximum(self.remaining, 1)
        top, bottom = self.before / remaining, (self.before + self.widths) / remaining
        cuts = (self.listed / remaining)[:, :1]
        cuts = cuts[(cuts > 0) & (cuts < 1)]
        lists = np.append(tested.sum(axis=0), np.full(unseen, len(cuts)))
        sums = _mean_score(top, bottom).sum(axis=0, where=tested)
        sums = np.append(sums, np.full(unseen, _mean_score(cuts, np.ones_like(cuts)).sum()))
        lists, sums = lists[lists > 0], sums[lists > 0]
        excess = np.median(sums / lists) - 1 if len(lists) else 0.0
        for _ in range(_TRIMMING_STEPS):
            is_central = abs(gammainc(lists, (sums - excess * lists).clip(0)) - 0.5) < 0.45
            if not is_central.any():
                return 0.0
            excess = sums[is_central].sum() / lists[is_central].sum() - 1
        return float(excess) if excess > 2 / np.sqrt(lists.sum()) else 0.0

    def forward_stop_terms(self, excess: Floats, rng: Generator) -> Floats:
        """The mean of −log(1 − p) over the places that ties and cuts leave open.

        A place drawn uniformly within each cell makes a chance item's p exactly uniform.
        """
        draws = min(max(_DRAWN_CELLS // self.offsets.size, _FEWEST_DRAWS), _MOST_DRAWS)
        within = rng.random((draws, *self.offsets.shape))
        places = self.offsets + within
        entry = np.take_along_axis(np.sort(places, axis=1), self.needed[None, None] - 1, axis=1)
        tested, passed = self.is_telling & (places > entry), entry * self.at_entry
        shares = np.divide(
            self.before + within * self.widths - passed,
            self.remaining - passed,
            out=np.ones_like(within),
            where=tested,
        )
        scores, lists = -np.log(shares.clip(_TINY, 1)).sum(axis=1), tested.sum(axis=1)
        one_minus_p = gammainc(np.maximum(lists, 1), (scores - excess * lists).clip(0)).clip(_TINY)
        terms: Floats = np.where(lists > 0, -np.log(one_minus_p), 1).mean(axis=0)
        return terms

    def p_values(self, excess: Floats) -> Floats:
        """With each item at the bottom of its cells, so that no order of ties could give more."""
        remaining = np.maximum(self.remaining, 1)
        shares = (self.before + self.widths) / remaining
        # The lists that let the item in are not evidence. Among equals, give up the strongest.
        order = np.lexsort((shares, self.offsets), axis=0)
        tested = self.is_telling & (order.argsort(axis=0) >= self.needed)
        scores = (-np.log(shares, out=np.zeros_like(shares), where=tested) - excess).sum(
            axis=0, where=tested
        )
        p_values: Floats = gammaincc(np.maximum(tested.sum(axis=0), 1), scores.clip(0))
        if (self.listed < self.remaining).any():
            some = scores > 0
            chances = (tested * self.listed / remaining)[:, some]
            p_values[some] = np.minimum(p_values[some], _cut_tail(scores[some], chances))
        return p_values.clip(_TINY)


def _mean_score(top: Floats, bottom: Floats) -> Floats:
    """The mean of −log u, for u uniform from `top` to `bottom`."""
    means: Floats = 1 + (xlogy(top, top) - xlogy(bottom, bottom)) / (bottom - top)
    return means


def _cut_tail(scores: Floats, chances: Floats) -> Floats:
    """A bound on the tail where a list adds to the score only with the chance of being listed.

    For short lists of many items, this Chernoff bound is far below the Gamma tail.
    """
    log_bounds = [
        np.log(1 - chances + chances ** (1 - tilt) / (1 - tilt)).sum(axis=0) - tilt * scores
        for tilt in _TILTS
    ]
    bound: Floats = np.minimum(np.exp(np.min(log_bounds, axis=0).clip(max=0)), chances.sum(axis=0))
    return bound
