"""Multiple imputation, pooled by Rubin's rules: sections 3.5.1 and 5.2 of the thesis."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy.special import stdtrit

from ranktool.engine.replication import Replicates
from ranktool.engine.signal.model import Fitted, fit_completed
from ranktool.engine.signal.resampling import Estimate, bootstrap
from ranktool.engine.signal.scale import relative, unit
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Mask, Rankings, sort_keys

# The constants were set by judgement, and `benchmarks/validation/imputation.py` checks the result.
FEW_DONORS = 3  # one or two values say next to nothing of their own spread


@dataclass(frozen=True, kw_only=True)
class Study:
    """Lists with gaps, and how each completed table is to be analysed."""

    direct: Fitted  # the fit that imputes nothing
    fills: bool  # false where there is no gap, or the gaps are left as they are
    by_scores: bool  # whether gaps take scores, or else relative positions
    resamples: int
    reference: int | None
    keeps_tables: bool


@dataclass(frozen=True)
class Imputation:
    """What one completed table gives."""

    signal: Floats
    se: Floats
    relative_se: Floats | None  # with a reference
    table: Floats | None
    converged: bool = True  # the fit to the completed table


@dataclass(frozen=True, kw_only=True)
class Pooled:
    signal: Floats
    se: Floats
    half_width: Floats
    missing_information: Floats
    relative_half_width: Floats | None
    has_few_donors: Mask


def has_gaps(rankings: Rankings) -> bool:
    return bool(rankings.unseen or not rankings.ranked.all())


def imputations(study: Study, count: int, replicates: Replicates) -> list[Imputation]:
    """The analysis of `count` completed tables; or of the table itself, if no gap is filled."""
    rankings = study.direct.rankings
    if study.fills:
        return list(replicates.run(_impute_once, study, stream="imputations", count=count, batch=1))
    table = rankings.mid_ranks if rankings.scores is None else rankings.scores
    estimate = bootstrap(study.direct, study.resamples, replicates)
    return [_imputation(study, estimate, table, replicates.generator("draws"))]


def pool(study: Study, imputed: Sequence[Imputation], level: float) -> Pooled:
    """One estimate from all. An item with few donors keeps at least its error without imputing."""
    signals = np.array([one.signal for one in imputed])
    signal = unit(signals.mean(axis=0))
    by_rubin, missing, t = rubin(signals, np.array([one.se for one in imputed]), level)
    assessed = study.direct.rankings.assessed
    has_few = (assessed.sum(axis=1) < FEW_DONORS) & ~assessed.all(axis=1)
    se = np.where(has_few, np.maximum(by_rubin, study.direct.posterior.errors(signal)), by_rubin)
    relative_half_width = None
    if study.reference is not None:
        errors, widening = np.array([one.relative_se for one in imputed]), se / by_rubin
        ratio_se, _, ratio_t = rubin(relative(signals, study.reference), errors, level)
        relative_half_width = ratio_t * ratio_se * np.maximum(widening, widening[study.reference])
    return Pooled(
        signal=signal,
        se=se,
        half_width=t * se,
        missing_information=missing,
        relative_half_width=relative_half_width,
        has_few_donors=has_few,
    )


def rubin(estimates: Floats, errors: Floats, level: float) -> tuple[Floats, Floats, Floats]:
    """From imputations × items: the error, the missing information, and the quantile of t.

    This is equation 5.6 of the thesis, with Rubin's degrees of freedom.
    """
    m = len(estimates)
    between = (1 + 1 / m) * estimates.var(axis=0, ddof=min(1, m - 1))
    total = (errors**2).mean(axis=0) + between
    share = between / np.maximum(total, 1e-300)
    degrees = max(m - 1, 1) / np.maximum(share, 1e-6) ** 2
    return np.sqrt(total), share, stdtrit(degrees, (1 + level) / 2)


def _impute_once(study: Study, rng: Generator, _: range) -> Imputation:
    completed, values = _complete(study.direct, study.by_scores, rng)
    fitted = fit_completed(study.direct, completed)
    estimate = bootstrap(fitted, study.resamples, deepcopy(rng))
    imputation = _imputation(study, estimate, values, rng)
    return replace(imputation, converged=fitted.posterior.converged)


def _imputation(study: Study, estimate: Estimate, table: Floats, rng: Generator) -> Imputation:
    errors = None if study.reference is None else estimate.relative_errors(study.reference, rng)
    return Imputation(estimate.signal, estimate.se, errors, table if study.keeps_tables else None)


def donates_scores(rankings: Rankings) -> bool:
    """Whether every assessed cell has a score, and the scores alone give the lists' orders."""
    if rankings.scores is None or rankings.best is None or len(set(rankings.best)) > 1:
        return False
    if rankings.unseen or rankings.below_cut.any():
        return False
    keys = sort_keys(rankings.scores, rankings.best[0])
    return np.array_equal(Rankings.from_keys(keys).first, rankings.first)


def _complete(direct: Fitted, by_scores: bool, rng: Generator) -> tuple[Rankings, Floats]:
    """The lists with every gap filled and any unseen items last; and their scores or ranks."""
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
    return Rankings.from_keys(keys, lists=rankings.lists), values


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
