"""How far each list puts each item from its usual standing."""

import numpy as np

from ranktool.engine.background.pool import Pool, Scores
from ranktool.rankings import Floats, Mask

# Each item's variance is drawn to the typical one by so many lists' worth, as in Smyth (2004).
# docs/validation/background.md compares other values.
PRIOR_LISTS = 100
_TINY = np.float32(1e-12)


def standardised(scores: Scores, assessed: Mask) -> Scores:
    """The same array, with each list scaled to a mean square of 1."""
    squares = np.einsum("ij,ij->i", scores, scores) / np.maximum(assessed.sum(axis=1), 1)
    scores /= np.sqrt(np.maximum(squares, _TINY), dtype=np.float32)[:, None]
    return scores


def item_means(scores: Scores, assessed: Mask, weights: Scores) -> Scores:
    return np.asarray(weights @ scores / np.maximum(np.einsum("i,ij->j", weights, assessed), _TINY))


def residuals_of(scores: Scores, assessed: Mask, pool: Pool) -> tuple[Scores, Floats]:
    """The standardised residuals, in place of `scores`; and each list's correlation with the usual.

    The items' means and variances are those of all the lists, the main ones included, so that
    every set of lists is treated alike.
    """
    scores, weights = standardised(scores, assessed), pool.weights
    usual = item_means(scores, assessed, weights)
    slopes, correlations = _fits_to_background(scores, assessed, pool)
    slopes = 1 + slopes - slopes[pool.main_lists :].mean()
    for own, is_assessed, slope in zip(scores, assessed, slopes, strict=True):
        own -= np.float32(slope) * usual * is_assessed
    squares = np.einsum("i,ij,ij->j", weights, scores, scores)
    freedom = np.maximum(np.einsum("i,ij->j", weights, assessed) - 1, 0)
    typical = squares.sum() / max(freedom.sum(), 1)
    scores /= np.sqrt((squares + PRIOR_LISTS * typical) / (freedom + PRIOR_LISTS) + _TINY)
    return standardised(scores, assessed), correlations


def _fits_to_background(scores: Scores, assessed: Mask, pool: Pool) -> tuple[Floats, Floats]:
    """Each list's slope on the mean of the background's other categories, and its correlation.

    Deep or precise lists follow the usual order more closely than others. Without a slope for
    each, they would seem to agree on what is only usual.
    """
    weights = pool.weights * (np.arange(len(scores)) >= pool.main_lists)
    sums, counts = weights @ scores, np.einsum("i,ij->j", weights, assessed)
    slopes, correlations = np.zeros((2, len(scores)))
    for category in range(pool.categories.max() + 1):
        lists = np.flatnonzero(pool.categories == category)
        others = counts - weights[lists] @ assessed[lists]
        usual = (sums - weights[lists] @ scores[lists]) / np.maximum(others, 1)
        products, squares = scores[lists] @ usual, assessed[lists] @ usual**2 + _TINY
        slopes[lists] = products / squares
        correlations[lists] = products / np.sqrt(
            squares * np.maximum(assessed[lists].sum(axis=1), 1)
        )
    return slopes, correlations
