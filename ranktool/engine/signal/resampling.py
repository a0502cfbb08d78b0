"""Replicates of the signal from resampled votes, and errors that hold their level."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.ranks import ranks_of
from ranktool.engine.replication import Replicates
from ranktool.engine.signal import thesis
from ranktool.engine.signal.model import Fitted
from ranktool.engine.signal.order import Order
from ranktool.engine.signal.scale import relative, unit
from ranktool.rankings import Floats, Indices

_VALUES_A_BATCH = 1_000_000


@dataclass(frozen=True)
class Estimate:
    signal: Floats
    se: Floats
    deviations: Floats  # replicates × items, about the signal

    @property
    def resampled_sd(self) -> Floats:
        sd: Floats = self.deviations.std(axis=0, ddof=1)
        return sd

    def draws(self, se: Floats, rng: Generator) -> Floats:
        """The replicates, with Gaussian noise added until they scatter as widely as `se` says."""
        lacking = np.sqrt(np.maximum(se**2 - self.resampled_sd**2, 0))
        draws: Floats = (
            self.signal + self.deviations + lacking * rng.standard_normal(self.deviations.shape)
        )
        return draws

    def ranks(self, order: Order, rng: Generator) -> Floats:
        """The items' ranks in each replicate, with the errors that bear on their order."""
        draws, tied = self.draws(order.sd, rng), order.tied
        # Every item gets a number, so that rounding in who is `tied` cannot shift the others'.
        draws[:, tied] += order.moves(rng.random(draws.shape)[:, tied], tied)
        return np.array([ranks_of(-draw) for draw in draws])


def bootstrap(fitted: Fitted, resamples: int, replicates: Replicates) -> Estimate:
    """Section 4.3 of the thesis, with votes resampled in place of lists."""
    batch = 1 if fitted.search else _VALUES_A_BATCH // max(fitted.distinct.rankings.first.shape)
    batches = replicates.run(
        replicate_signals, fitted, stream="resamples", count=resamples, batch=batch
    )
    return calibrated(fitted, np.vstack(list(batches)))


def replicate_signals(fitted: Fitted, rng: Generator, replicates: range) -> Floats:
    """The signal of each resample, as replicates × items."""
    if (search := fitted.search) is None:
        votes, independent = fitted.votes, fitted.votes.independent
        drawn = rng.multinomial(
            round(independent.sum()), independent / independent.sum(), len(replicates)
        )
        drawn, repeats = np.unique(
            drawn, axis=0, return_inverse=True
        )  # few votes give few distinct resamples
        factors = drawn[:, votes.labels] / independent[votes.labels]
        return fitted.posterior.reweighted(factors)[repeats.ravel()]
    lists, rows, signals = fitted.representatives, len(fitted.posterior.reported), []
    for _ in replicates:
        first = fitted.rankings.first[:, lists[rng.integers(len(lists), size=len(lists))]]
        runs = thesis.optimise((first, search), rng, range(search.runs))
        signals.append(unit(thesis.median_signal(runs)[:rows]))
    return np.array(signals)


def calibrated(fitted: Fitted, signals: Floats) -> Estimate:
    """The estimate, with the bootstrap's error or the model's, whichever is larger.

    Resampling alone gives no error to an item whose rank never varies, and too little with few
    lists. The model alone would trust its own assumptions. One search is noisy, so for the
    thesis's methods the estimate is the replicates' mean.
    """
    votes, mean, signal = (
        fitted.votes.independent.sum(),
        signals.mean(axis=0),
        fitted.posterior.signal,
    )
    if fitted.search and signal.any():
        signal = unit(mean)
    deviations = (signals - mean) * math.sqrt(votes / max(votes - 1, 1))
    se = np.maximum(deviations.std(axis=0, ddof=1), fitted.posterior.errors(signal))
    return Estimate(signal, se, deviations)


def mean_over_ties(signal: Floats, values: Floats | Indices) -> Floats:
    """The values, averaged over items with one signal: they differ by Monte Carlo error only."""
    ties = np.unique(signal, return_inverse=True)[1]
    means: Floats = (np.bincount(ties, values) / np.bincount(ties))[ties]
    return means


def relative_errors(signal: Floats, draws: Floats, reference: int) -> Floats:
    """Standard errors of the relative signal, by the delta method, as its draws have no bound."""
    moves = draws - signal
    slopes = relative(signal, reference) * moves[:, [reference]] - moves
    errors: Floats = slopes.std(axis=0, ddof=1) / (1 - signal[reference])
    return errors
