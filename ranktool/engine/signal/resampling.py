"""Replicates of the signal from resampled lists, and errors that hold their level."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.engine.replication import Replicates
from ranktool.engine.signal import thesis
from ranktool.engine.signal.ep import Posterior, fit_ep
from ranktool.engine.signal.scale import relative, unit
from ranktool.rankings import Floats, Positions, Rankings


@dataclass(frozen=True)
class Fitted:
    first: Positions
    posterior: Posterior
    search: thesis.Search | None  # None where the estimate is the posterior's


@dataclass(frozen=True)
class Estimate:
    signal: Floats
    se: Floats
    draws: Floats  # replicates × items, scattered as widely as `se` says


def fit(
    ordered: Rankings,
    *,
    equal_noise: bool,
    search: thesis.Search | None,
    reported: int | None = None,
) -> Fitted:
    """The model's fit, from which every method takes its error bars."""
    equal_noise = equal_noise or search is not None  # the thesis has one noise for all
    return Fitted(
        ordered.first, fit_ep(ordered, equal_noise=equal_noise, reported=reported), search
    )


def bootstrap(fitted: Fitted, resamples: int, replicates: Replicates) -> Estimate:
    batch = 1 if fitted.search else 20_000 // fitted.first.size
    batches = replicates.run(
        replicate_signals, fitted, stream="resamples", count=resamples, batch=batch
    )
    return calibrated(fitted, np.vstack(list(batches)), replicates.generator("unseen doubt"))


def replicate_signals(fitted: Fitted, rng: Generator, replicates: range) -> Floats:
    lists, search = fitted.first.shape[1], fitted.search
    signals = []
    for _ in replicates:
        drawn = rng.integers(lists, size=lists)
        if search is None:
            signals.append(
                fitted.posterior.reweighted(np.bincount(drawn, minlength=lists).astype(float))
            )
        else:
            runs = thesis.optimise((fitted.first[:, drawn], search), rng, range(search.runs))
            signals.append(unit(thesis.median_signal(runs)[: len(fitted.posterior.twins)]))
    return np.array(signals)


def calibrated(fitted: Fitted, signals: Floats, rng: Generator) -> Estimate:
    """The bootstrap's error or the model's, whichever is larger.

    Resampling alone sees no doubt about an item whose rank never varies, and too little with few
    lists. The model alone would trust its own assumptions.
    """
    lists = fitted.first.shape[1]
    mean = signals.mean(axis=0)
    signal = unit(mean) if fitted.posterior.signal.any() else fitted.posterior.signal
    scatter = (signals - mean) * np.sqrt(lists / (lists - 1))
    resampled = scatter.std(axis=0, ddof=1)
    se = np.maximum(resampled, fitted.posterior.errors(signal))
    unseen_doubt = np.sqrt(se**2 - resampled**2) * rng.standard_normal(signals.shape)
    return Estimate(signal, se, mean + scatter + unseen_doubt)


def relative_errors(estimate: Estimate, reference: int) -> Floats:
    """By the delta method: a draw of the reference near 1 would blow up the ratio itself."""
    signal, moves = estimate.signal, estimate.draws - estimate.signal
    slopes = relative(signal, reference) * moves[:, [reference]] - moves
    errors: Floats = slopes.std(axis=0, ddof=1) / (1 - signal[reference])
    return errors
