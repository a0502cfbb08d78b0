"""Replicates of the signal from resampled votes, and errors that hold their level."""

import math
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np
from numpy.random import Generator

from ranktool.engine.replication import Replicates
from ranktool.engine.signal import thesis
from ranktool.engine.signal.model import Fitted
from ranktool.engine.signal.order import Order
from ranktool.engine.signal.scale import relative, unit
from ranktool.rankings import Floats, Indices, Positions, tie_intervals

_VALUES_A_BATCH, _MOST_KEPT = 1_000_000, 10_000_000
_FEW_VOTES = 4  # which have at most 35 different resamples

Signals = Callable[[], Iterable[Floats]]  # the same batches of replicates × items at each call


@dataclass(frozen=True)
class Estimate:
    signal: Floats
    se: Floats
    resampled_sd: Floats
    deviations: Signals  # about the signal

    def draws(self, se: Floats, rng: Generator, rows: Indices | slice) -> Iterator[Floats]:
        """The replicates, with Gaussian noise added until they scatter as widely as `se` says."""
        lacking = np.sqrt(np.maximum(se**2 - self.resampled_sd**2, 0))[rows]
        for batch in self.deviations():
            draws = rng.standard_normal((len(batch), len(lacking)))
            draws *= lacking
            draws += self.signal[rows] + batch[:, rows]
            yield draws

    def ranks(self, order: Order, rng: Generator) -> Iterator[Positions]:
        """The items' ranks in each replicate, with the errors that bear on their order."""
        moves = order.moves(tied := order.tied)
        for draws in self.draws(order.sd, rng, np.s_[:]):
            # Every item gets a number, so that rounding in who is `tied` cannot shift the others'.
            draws[:, tied] += moves(rng.random(draws.shape).take(tied, axis=1))
            yield np.array([tie_intervals(-draw)[0] for draw in draws])

    def relative_errors(self, reference: int, rng: Generator) -> Floats:
        """Standard errors of the relative signal, by the delta method, as its draws have no bound."""
        signal, ratios = self.signal, relative(self.signal, reference)
        moves = (draws - signal for draws in self.draws(self.se, rng, np.s_[:]))
        _, sd = _mean_and_sd(ratios * batch[:, [reference]] - batch for batch in moves)
        errors: Floats = sd / (1 - signal[reference])
        return errors


def bootstrap(fitted: Fitted, resamples: int, source: Replicates | Generator) -> Estimate:
    """Section 4.3 of the thesis, with votes resampled in place of lists.

    The error is the bootstrap's or the model's, whichever is larger. Resampling alone gives no
    error to an item whose rank never varies, and too little with few lists. The model alone would
    trust its own assumptions. One search is noisy, so for the thesis's methods the estimate is the
    replicates' mean. Within a replicate of other work, `source` is a generator that nothing else uses.
    """
    votes, signal = fitted.votes.independent.sum(), fitted.posterior.signal
    signals: Signals = partial(_batches, fitted, resamples, source)
    if fitted.search or resamples * len(signal) <= _MOST_KEPT:  # or else they are drawn again
        signals = [*signals()].copy
    (mean, sd), widening = _mean_and_sd(signals()), math.sqrt(votes / max(votes - 1, 1))
    if fitted.search and signal.any():
        signal = unit(mean)
    se = np.maximum(widening * sd, fitted.posterior.errors(signal))
    return Estimate(
        signal, se, widening * sd, lambda: ((batch - mean) * widening for batch in signals())
    )


def _batches(fitted: Fitted, count: int, source: Replicates | Generator) -> Iterator[Floats]:
    size = 1 if fitted.search else _VALUES_A_BATCH // max(fitted.distinct.rankings.first.shape) or 1
    if not isinstance(source, Generator):
        return source.run(replicate_signals, fitted, stream="resamples", count=count, batch=size)
    rng, every = deepcopy(source), range(count)
    return (replicate_signals(fitted, rng, every[start : start + size]) for start in every[::size])


def replicate_signals(fitted: Fitted, rng: Generator, replicates: range) -> Floats:
    """The signal of each resample, as replicates × items."""
    if (search := fitted.search) is None:
        votes, independent = fitted.votes, fitted.votes.independent
        drawn = rng.multinomial(
            round(independent.sum()), independent / independent.sum(), len(replicates)
        )
        factors = drawn[:, votes.labels] / independent[votes.labels]
        if round(independent.sum()) > _FEW_VOTES:
            return fitted.posterior.reweighted(factors)
        return np.array([fitted.posterior.remembered(tuple(row)) for row in factors])
    lists, rows, signals = fitted.representatives, len(fitted.posterior.reported), []
    for _ in replicates:
        first = fitted.rankings.first[:, lists[rng.integers(len(lists), size=len(lists))]]
        runs = [thesis.optimise(first, search, rng, replicates) for _ in range(search.runs)]
        signals.append(unit(thesis.median_signal(runs)[:rows]))
    return np.array(signals)


def _mean_and_sd(batches: Iterable[Floats]) -> tuple[Floats, Floats]:
    """Of each column. The sums are taken about the first row, so that no digits are lost."""
    first = next(rest := iter(batches))
    count, (sums, squares) = 0, np.zeros((2, first.shape[1]))
    for batch in chain([first], rest):
        offsets = batch - first[0]
        count += len(batch)
        sums += offsets.sum(axis=0)
        squares += np.einsum("ri,ri->i", offsets, offsets)
    return first[0] + sums / count, np.sqrt((squares - sums**2 / count).clip(0) / (count - 1))


def mean_over_ties(signal: Floats, values: Floats | Indices) -> Floats:
    """The values, averaged over items with one signal: they differ by Monte Carlo error only."""
    ties = np.unique(signal, return_inverse=True)[1]
    return (np.bincount(ties, values) / np.bincount(ties))[ties]
