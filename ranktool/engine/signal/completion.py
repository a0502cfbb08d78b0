"""Fills the gaps of a table once: sections 3.5.1 and 5.2.2 of the thesis."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.signal.model import Fitted
from ranktool.engine.ties import tie_intervals_by_row
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Mask, Rankings, numbered, sort_keys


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


def complete(direct: Fitted, by_scores: bool, rng: Generator) -> Completed:
    """The fitted lists with every gap filled."""
    rankings = direct.rankings
    gaps = ~rankings.assessed
    if by_scores and rankings.scores is not None and rankings.best is not None:
        values = _from_donors(rankings.scores, gaps, rankings.weights, rng)
        keys = sort_keys(values, rankings.best[0])
    else:
        ranks = _order_unlisted(direct, rng)
        keys = (ranks - 0.5) / rankings.extent
        keys[: len(gaps)] = _from_donors(keys[: len(gaps)], gaps, rankings.weights, rng)
        values = np.where(gaps, keys[: len(gaps)] * rankings.extent + 0.5, ranks[: len(gaps)])
    return Completed(_ranked_in_full(keys, rankings.lists), values)


def _ranked_in_full(keys: Floats, lists: tuple[str, ...]) -> Rankings:
    """`Rankings.from_keys` for keys with no gap."""
    first, last = tie_intervals_by_row(keys.T)
    full, names = np.full(len(lists), len(keys)), numbered("item", len(keys))
    return Rankings(
        names=names,
        lists=lists,
        first=first.T,
        last=last.T,
        listed=full,
        extent=full,
        total=len(keys),
    )


def _from_donors(values: Floats, gaps: Mask, weights: Floats | None, rng: Generator) -> Floats:
    """Each gap takes one of the same item's values, drawn in proportion to the weights.

    The donors are resampled first (the approximate Bayesian bootstrap): drawing straight from
    them would hide how little a few donors tell. An item with no value takes a random item's row.
    """
    is_unobserved = gaps.all(axis=1)
    rows = np.flatnonzero(gaps.any(axis=1) & ~is_unobserved)
    counts, lists = (~gaps[rows]).sum(axis=1, keepdims=True), gaps.shape[1]
    observed_first = np.argsort(gaps[rows], axis=1, kind="stable")
    donors = np.take_along_axis(observed_first, rng.integers(counts, size=(len(rows), lists)), 1)
    sizes = np.ones(donors.shape) if weights is None else weights[rows[:, None], donors]
    shares = np.cumsum(sizes * (np.arange(lists) < counts), axis=1)
    # Row r's cumulative shares run from r to r + 1, so one search serves all rows.
    cumulative = np.arange(len(rows))[:, None] + shares / shares[:, -1:]
    which, columns = np.nonzero(gaps[rows])
    picks = np.searchsorted(cumulative.ravel(), which + rng.random(len(which)), "right")
    filled = values.copy()
    filled[rows[which], columns] = values[rows[which], donors.ravel()[picks]]
    filled[is_unobserved] = rng.choice(filled[~is_unobserved], is_unobserved.sum())
    return filled


def _order_unlisted(direct: Fitted, rng: Generator) -> Floats:
    """Mid-ranks, with the items below each cut ordered by a draw from the fitted model."""
    rankings, posterior = direct.rankings, direct.posterior
    first, last = with_unseen(rankings)
    ranks = np.where(first > 0, first / 2 + last / 2, np.nan)
    is_below = first > rankings.listed[:, None]
    if not is_below.any():
        return ranks.T
    items = np.append(posterior.layout.item_of_row, np.full(rankings.unseen, -1))
    precisions, shifts = posterior.gaussians[items].T
    signal = rng.normal(shifts / precisions, precisions**-0.5)
    scores = rng.normal(signal, np.sqrt(posterior.noise_variances[direct.distinct.of_list, None]))
    order = np.argsort(np.where(is_below, -scores, np.inf), axis=1)
    places = np.empty_like(order)
    np.put_along_axis(places, order, np.arange(order.shape[1]), axis=1)
    return np.where(is_below, rankings.listed[:, None] + 1 + places, ranks).T
