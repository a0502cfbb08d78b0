"""The correlations between the lists' latent scores, whatever their ties and cuts."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ranktool.engine.normal_scores import density
from ranktool.engine.signal.graph import THRESHOLD, Layout, layout_of
from ranktool.engine.signal.reuse import reused
from ranktool.rankings import Floats, Indices, Rankings

# The constants were set by judgement, and `benchmarks/validation/signal.py` checks the result.
_TERMS = 128  # of Mehler's series: the rest matters only above a correlation of 0.98
_STEPS = np.linspace(-8, 8, 401)  # the latent scores at which a list's normal score may step
_TRIED = 1 - np.linspace(1, 0, 25) ** 2  # latent correlations, closer together toward 1
_SWAPS = 3  # lists that differ by fewer swaps of neighbours are as close as ranks can show


@dataclass(frozen=True)
class Correlations:
    """The first three are lists × lists, over the items that both lists assessed."""

    observed: Floats  # of the normal scores
    latent: Floats  # of the scores behind them, if those are Gaussian
    information: Floats  # the precision of Fisher's z of `latent`: items − 3 for full lists
    scores: Floats  # lists × items; 0 where not assessed
    assessed: Floats  # lists × items: how many items the cell stands for, or 0

    def at_depth_of(self, j: int) -> Floats:
        """The observed correlation of list j with each list, once that is cut as short as j."""
        own, weights = self.scores[j], self.assessed * (self.assessed[j] > 0)
        bottom = own[self.assessed[j] > 0].min()
        lowest_above = own.min(where=(own > bottom) & (self.assessed[j] > 0), initial=np.inf)
        others = np.where(self.scores >= lowest_above, self.scores, bottom)
        shares = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1)
        a, b = (part - (shares * part).sum(axis=1, keepdims=True) for part in (own, others))
        norms = np.sqrt((shares * a * a).sum(axis=1) * (shares * b * b).sum(axis=1))
        correlations: Floats = (shares * a * b).sum(axis=1) / np.maximum(norms, 1e-12)
        return correlations


def correlations_of(rankings: Rankings) -> Correlations:
    return reused(lambda: _of_layout(layout_of(rankings)), rankings, "correlations")


def _of_layout(layout: Layout) -> Correlations:
    """A cell's normal score is the mean of a standard Gaussian over the cell's quantiles."""
    graph, is_item = layout.graph, layout.graph.item != THRESHOLD
    lists, quantiles = layout.node_list[is_item], layout.quantiles[:, is_item]
    bounds = -ndtri(quantiles)
    densities = density(bounds)
    normal_scores = (densities[1] - densities[0]) / (quantiles[1] - quantiles[0])
    scores, assessed = np.zeros((2, len(graph.starts) - 1, len(graph.multiplicity)))
    scores[lists, graph.item[is_item]], assessed[lists, graph.item[is_item]] = normal_scores, 1

    def summed(a: Floats, b: Floats) -> Floats:
        return (a * graph.multiplicity) @ b.T

    items = np.maximum(summed(assessed, assessed), 1)
    means = summed(scores, assessed) / items
    variances = np.maximum(summed(scores**2, assessed) / items - means**2, 0)
    products = variances * variances.T
    is_defined = np.minimum(variances, variances.T) > 1e-12
    covariances = summed(scores, scores) / items - means * means.T
    observed = (is_defined * covariances / np.sqrt(np.where(is_defined, products, 1))).clip(-1, 1)
    # Weakly related lists inform through their variances, and short ones through the tops they share.
    is_high = (scores > 1e-9).astype(float)
    information = np.minimum(items * products + summed(is_high, is_high), items - 3).clip(0)
    information *= is_defined
    coefficients = _hermite_coefficients(lists, normal_scores, bounds[0], len(scores))
    resolution = np.maximum(1 - 12 * _SWAPS / (information + 3) ** 3, 0).clip(max=1 - 1e-6)
    latent = _polychoric(observed, coefficients).clip(-resolution, resolution)
    return Correlations(observed, latent, information, scores, assessed * graph.multiplicity)


def _hermite_coefficients(lists: Indices, scores: Floats, tops: Floats, count: int) -> Floats:
    """Each list's normal score, a step function of its latent score, in Hermite polynomials.

    Rows have unit norm. What the series leaves over goes to its last term.
    """
    steps = np.flatnonzero((lists[1:] == lists[:-1]) & (scores[1:] != scores[:-1])) + 1
    places = np.interp(tops[steps], _STEPS, np.arange(len(_STEPS))).round().astype(int)
    heights = np.zeros((count, len(_STEPS)))
    np.add.at(heights, (lists[steps], places), scores[steps - 1] - scores[steps])
    coefficients = heights @ _OF_UNIT_STEPS
    variances = ((heights @ _COVARIANCES_OF_STEPS) * heights).sum(axis=1)
    left_over = variances - (coefficients[:, :-1] ** 2).sum(axis=1)
    coefficients[:, -1] = np.sqrt(np.maximum(left_over, 0))
    scaled: Floats = coefficients / np.sqrt(np.maximum(variances, 1e-300))[:, None]
    return scaled


def _polychoric(observed: Floats, coefficients: Floats) -> Floats:
    """The latent r at which Mehler's series, Σ a(k) b(k) r^k, equals the observed correlation.

    Short lists cannot correlate much below 0, so there the series' first term stands for it.
    """
    slopes = np.maximum(np.outer(coefficients[:, 0], coefficients[:, 0]), 1e-12)
    latent, before = np.minimum(observed / slopes, 0), np.zeros_like(observed)
    for r, width in zip(_TRIED[1:], np.diff(_TRIED), strict=True):
        expected = (coefficients * r ** np.arange(1, _TERMS + 1)) @ coefficients.T
        latent += width * ((observed - before) / np.maximum(expected - before, 1e-15)).clip(0, 1)
        before = expected
    return latent


def _unit_steps() -> tuple[Floats, Floats]:
    """For a step of height 1 at each of _STEPS: its Hermite coefficients, and their covariances."""
    functions = [np.zeros_like(_STEPS), density(_STEPS)]
    for k in range(1, _TERMS):
        functions.append((_STEPS * functions[-1] - np.sqrt(k - 1) * functions[-2]) / np.sqrt(k))
    above, below = ndtr(-_STEPS), ndtr(_STEPS)
    return (
        np.array(functions[1:]).T / np.sqrt(np.arange(1, _TERMS + 1)),
        np.minimum.outer(above, above) * np.minimum.outer(below, below),
    )


_OF_UNIT_STEPS, _COVARIANCES_OF_STEPS = _unit_steps()
