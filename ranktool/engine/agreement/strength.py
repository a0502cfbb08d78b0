"""How much of their tops two lists share beyond chance.

For two full lists that share s of their top k among n items, it is (s − k²/n)/(k − k²/n). That is
the correlation of "is in the top k" between the lists, which also serves ties, cuts and gaps.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.unseen import with_unseen_row
from ranktool.rankings import Floats, Rankings

# A fixed top, as one chosen for its agreement would flatter the lists. It is as much as people
# read of a long list, and a quarter of a short one.
_LONGEST_TOP, _LARGEST_SHARE = 100, 0.25
_LONGEST_DRAWN, _DRAWN_DEPTHS = 1000, 20


def usual_depth(rankings: Rankings, deepest: int) -> int:
    quarter = math.ceil(_LARGEST_SHARE * np.median(rankings.extent))
    return max(1, min(_LONGEST_TOP, quarter, int(np.median(rankings.listed)), deepest))


class Ends:
    """Which cells are within a depth of each end, standardised for each list."""

    def __init__(self, rankings: Rankings, depth: int) -> None:
        self._first, self._last, self._copies = with_unseen_row(rankings)
        self._assessed, self._extent = self._first > 0, rankings.extent
        self._share = depth / np.median(rankings.extent)  # a list of fewer items has a shorter top

    @cached_property
    def top(self) -> Floats:
        return self._standardised(self._first.astype(float) - 1)

    @cached_property
    def bottom(self) -> Floats:
        return self._standardised(1.0 * self._extent - self._last)

    def correlation(self, one: Floats, other: Floats) -> float:
        """Of one end in one list with the other in another, over all the pairs of lists."""
        others = self._assessed[:, one.any(axis=0)].sum(axis=1) - 1
        products = one.sum(axis=1) * other.sum(axis=1) - (one * other).sum(axis=1)
        most = self._copies @ (others * (one**2 + other**2).sum(axis=1)) / 2
        return float(self._copies @ products / most) if most else 0.0

    def _standardised(self, nearer: Floats) -> Floats:
        """From how many positions lie between each cell and the end."""
        widths = np.maximum(self._last - self._first + 1, 1)
        chances = np.clip((self._share * self._extent - nearer) / widths, 0, 1)
        centred = (chances - self._share) * self._assessed
        spreads = np.sqrt(self._copies @ centred**2 / np.maximum(self._extent, 1))
        return centred / np.where(spreads > 1e-12, spreads, np.inf)


def strength_of(rankings: Rankings, deepest: int) -> float:
    """Against plain chance, for tops that are no deeper than `deepest`."""
    ends = Ends(rankings, usual_depth(rankings, deepest))
    return round(ends.correlation(ends.top, ends.top), 12)


@dataclass(frozen=True)
class Tops:
    """The tops of the lists that a test took, beside its baseline.

    That is chance; or what the rankers share on a shuffled outcome; or, where some items are noisy,
    what one list's top shares with another's bottom.
    """

    rankings: Rankings
    recipe: Recipe
    null: Null

    @property
    def usual_depth(self) -> int:
        return usual_depth(self.rankings, self._deepest)

    @property
    def are_sets(self) -> bool:
        rankings = self.rankings
        has_order = (rankings.ranked & (rankings.first > 1)).any()
        return not has_order and float(np.median(rankings.listed)) > 1

    def strength(self, depth: int) -> float:
        """0 is the baseline, and 1 is all."""
        observed, baseline = self._correlations(depth)
        return round((observed - baseline) / (1 - baseline), 12) if baseline < 1 else 0.0

    def curves(self) -> tuple[Floats, Floats, Floats]:
        """Some depths, the share of that top which two lists have in common, and the baseline's."""
        extent = np.median(self.rankings.extent)
        deepest = max(min(_LONGEST_DRAWN, self._deepest, math.ceil(extent) - 1), 1)
        spaced = np.geomspace(1, deepest, _DRAWN_DEPTHS).round().astype(np.intp)
        depths = np.union1d(spaced, [self.usual_depth])
        chance = depths / extent
        observed, baseline = chance + (1 - chance) * np.transpose(
            [*map(self._correlations, depths)]
        )
        return depths.astype(float), observed.clip(0), baseline

    @property
    def _deepest(self) -> int:
        return min(int(np.median(self.rankings.listed)), int(self.recipe.depths[-1]))

    def _correlations(self, depth: int) -> tuple[float, float]:
        """The mean over the pairs of lists, and the baseline."""
        ends = Ends(self.rankings, depth)
        observed = ends.correlation(ends.top, ends.top)
        if self.recipe.definition.bottom:
            observed = (observed + ends.correlation(ends.bottom, ends.bottom)) / 2
        if self.null.p_beyond_noise is None:
            return observed, self._on_shuffled_outcome(depth)
        return observed, max(ends.correlation(ends.top, ends.bottom), 0)

    def _on_shuffled_outcome(self, depth: int) -> float:
        null, depths = self.null, self.recipe.depths
        if null.random_lists is None or self.are_sets:
            return 0.0
        at = np.searchsorted(depths, depth)
        random, shuffled = null.random_lists.shared_expected[at], null.shared_expected[at]
        ends = 2 if self.recipe.definition.bottom else 1
        most = math.comb(len(self.rankings.lists), 2) * depths[at] * ends
        return float((shuffled - random) / (most - random)) if shuffled < most else 1.0
