"""The scores whose differences Wilcoxon's test ranks, and whether they share a scale."""

import numpy as np

from ranktool.rankings import Floats, Rankings, sort_keys

# A convention, set between two cases: fractions beside percentages differ by a factor of about 100,
# and accuracies on two data sets by under 10.
MOST_SCALE_RATIO = 20


def score_keys(rankings: Rankings) -> Floats | None:
    """The scores with the lowest on top; None unless every ranked cell has one.

    A cell under a cut takes its list's last score above the cut, which bounds its own.
    """
    if rankings.scores is None or rankings.best is None:
        return None
    keys, ends = np.empty_like(rankings.scores), np.array(rankings.best)
    for best in set(rankings.best):
        keys[:, ends == best] = sort_keys(rankings.scores[:, ends == best], best)
    ranked = rankings.ranked
    if np.isnan(keys[ranked]).any() or _are_positions(rankings, keys):
        return None
    return np.where(ranked, keys, np.where(ranked, keys, -np.inf).max(axis=0))


def _are_positions(rankings: Rankings, keys: Floats) -> bool:
    """Whether the numbers only repeat the places, as ranks given in a column of scores do."""
    return bool(((rankings.first <= keys) & (keys <= rankings.last))[rankings.ranked].all())


def scale_ratio(rankings: Rankings, keys: Floats) -> float:
    """How many times larger the scores are in the lists of large scores than in those of small.

    A list's size is its largest absolute score, and the tenth of the lists at either end is passed
    over. Scores within ±1 are taken for proportions, which share a scale however small they are.
    """
    sizes = np.where(rankings.ranked & np.isfinite(keys), np.abs(keys), 0).max(axis=0)
    if sizes.max() <= 1:
        return 1.0
    sizes = np.sort(sizes[sizes > 0])
    passed_over = len(sizes) // 10
    return float(sizes[-1 - passed_over] / sizes[passed_over])
