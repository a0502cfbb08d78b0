"""Fills the gaps of a table once: sections 3.5.1 and 5.2.2 of the thesis."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.signal.ep import Posterior
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Mask, Rankings, sort_keys, tie_intervals


@dataclass(frozen=True)
class Completed:
    rankings: Rankings  # every item ranked in every list; any unseen items come last
    values: Floats  # scores or ranks, the observed ones as they were given


def donates_scores(rankings: Rankings) -> bool:
    """Whether every assessed cell has a score, and the scores alone give the lists' orders."""
    if rankings.scores is None or rankings.best is None or len(set(rankings.best)) > 1:
        return False
    if rankings.unseen or rankings.below_cut.any():
        return False
    keys = sort_keys(rankings.scores, rankings.best[0])
    return np.array_equal(Rankings.from_keys(keys).first, rankings.first)


def complete(
    rankings: Rankings, posterior: Posterior, by_scores: bool, rng: Generator
) -> Completed:
    gaps = ~rankings.assessed
    if by_scores and rankings.scores is not None and rankings.best is not None:
        values = _from_donors(rankings.scores, gaps, rankings.weights, rng)
        keys = sort_keys(values, rankings.best[0])
    else:
        ranks = _order_unlisted(rankings, posterior, rng)
        keys = (ranks - 0.5) / rankings.extent
        keys[: len(gaps)] = _from_donors(keys[: len(gaps)], gaps, rankings.weights, rng)
        values = np.where(gaps, keys[: len(gaps)] * rankings.extent + 0.5, ranks[: len(gaps)])
    return Completed(Rankings.from_keys(keys, lists=rankings.lists), values)


def _from_donors(values: Floats, gaps: Mask, weights: Floats | None, rng: Generator) -> Floats:
    """Each gap takes one of the same item's values, drawn in proportion to the weights.

    The donors are resampled first (the approximate Bayesian bootstrap): drawing straight from
    them would hide how little a few donors tell.
    """
    rows = np.flatnonzero(gaps.any(axis=1))
    counts, lists = (~gaps[rows]).sum(axis=1, keepdims=True), gaps.shape[1]
    observed_first = np.argsort(gaps[rows], axis=1, kind="stable")
    donors = np.take_along_axis(observed_first, rng.integers(counts, size=(len(rows), lists)), 1)
    sizes = np.ones(donors.shape) if weights is None else weights[rows[:, None], donors]
    shares = np.cumsum(sizes * (np.arange(lists) < counts), axis=1)
    ladder = np.arange(len(rows))[:, None] + shares / shares[:, -1:]  # one search serves all rows
    which, columns = np.nonzero(gaps[rows])
    picks = np.searchsorted(ladder.ravel(), which + rng.random(len(which)), "right")
    filled = values.copy()
    filled[rows[which], columns] = values[rows[which], donors.ravel()[picks]]
    return filled


def _order_unlisted(rankings: Rankings, posterior: Posterior, rng: Generator) -> Floats:
    """Mid-ranks, with the items below each cut ordered by a draw from the fitted model."""
    first, last = with_unseen(rankings)
    ranks = np.where(first > 0, first / 2 + last / 2, np.nan).T
    precisions, shifts = posterior.state.posteriors.T
    model_rows = np.minimum(np.arange(rankings.total), len(precisions) - 1)  # the unseen are alike
    signal = rng.normal(shifts[model_rows] / precisions[model_rows], precisions[model_rows] ** -0.5)
    for j, listed in enumerate(rankings.listed):
        below = np.flatnonzero(first[j] > listed)
        scores = rng.normal(signal[below], np.sqrt(posterior.state.variances[j]))
        ranks[below, j] = listed + tie_intervals(-scores)[0]
    return ranks
