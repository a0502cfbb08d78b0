"""What the resamples of one data set show. They are draws of the error, and no further evidence."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ranktool.engine.normal_scores import scores_of
from ranktool.rankings import Floats, Indices, Mask, Rankings


@dataclass(frozen=True)
class Resamples:
    """Each figure is over the lists that assessed the item."""

    rankings: Rankings

    @cached_property
    def ranks(self) -> Floats:
        return self.rankings.mid_ranks

    @cached_property
    def is_selected(self) -> Mask:
        """The cells above the cut. A tie at the bottom, as of a lasso's zeros, is a cut too."""
        rankings = self.rankings
        is_at_bottom: Mask = rankings.last == rankings.extent
        return rankings.ranked & ~(rankings.tied & is_at_bottom)

    @cached_property
    def signals(self) -> Floats:
        """Items × lists: each list's normal scores, with unit norm as the signal has."""
        scores = scores_of(self.rankings).T
        scaled: Floats = scores / np.sqrt(np.nansum(scores**2, axis=0)).clip(1e-300)
        return scaled

    @property
    def se(self) -> Floats:
        deviations = self.signals - self.share(self.signals)[:, None]
        lists = self.rankings.assessed.sum(axis=1)
        se: Floats = np.sqrt(self.share(deviations**2) * lists / np.maximum(lists - 1, 1))
        return se

    @property
    def winners(self) -> Indices:
        """The first item of each list that has one."""
        rows, _ = np.nonzero((self.rankings.first == 1) & self.is_selected)
        return rows

    def share(self, cells: Mask | Floats) -> Floats:
        assessed = self.rankings.assessed
        means: Floats = cells.sum(axis=1, where=assessed) / np.maximum(assessed.sum(axis=1), 1)
        return means

    def columns(self, top: int, level: float) -> dict[str, Floats]:
        """The intervals are plain percentiles. An item that no list assessed may be anywhere."""
        tails, rows = [(1 - level) / 2, (1 + level) / 2], self.rankings.assessed.any(axis=1)
        quantile = np.quantile if self.rankings.is_complete else np.nanquantile
        bounds = np.tile([[1.0], [self.rankings.total]], len(self.ranks))
        bounds[:, rows] = quantile(self.ranks[rows], tails, axis=1)
        return {
            "rank_lower": bounds[0],
            "rank_upper": bounds[1],
            "top_k_chance": self.share(self.ranks <= top),
            "selected": self.share(self.is_selected),
        }
