"""Makes ranked lists from raw data: one for each ranker, or for each ranker and resample."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.random import Generator

from ranktool.engine.rankers.training import Fit, Ranker, Training
from ranktool.engine.rankers.tuning import Criterion, held_out_score
from ranktool.engine.ranks import without_noise
from ranktool.engine.replication import Replicates
from ranktool.rankings import (
    Floats,
    Indices,
    Mask,
    Names,
    Rankings,
    break_ties,
    cut_at,
    depth_of_top,
    tie_intervals,
)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Which lists to make."""

    items: Names
    training: Training
    rankers: list[Ranker]
    resample: Literal["bootstrap", "subsample"] | None
    times: int  # the number of resamples, and 1 without them
    fraction: float  # of the samples, in a subsample
    top: int | None  # the depth at which every list is cut
    cutoff: float | None  # the least score above the cut
    ties: str  # as `break_ties` takes it
    subjects: Floats | None = None  # if given, their predictions are ranked, not the predictors
    criterion: Criterion | None = None  # if given, each model is scored on the samples left out

    @property
    def lists(self) -> list[str]:
        if not self.resample:
            return [ranker.name for ranker in self.rankers]
        return [
            f"{ranker.name}_{time + 1}" for time in range(self.times) for ranker in self.rankers
        ]

    def with_outcome(self, outcome: Floats) -> Self:
        return replace(self, training=replace(self.training, outcome=outcome))


class Fits(NamedTuple):
    """Each array has a row or a value for each list."""

    scores: Floats  # lists × items
    tuned: Floats  # the penalty or the number of components
    converged: Mask
    held_out: Floats  # lists × (the score, the share of the samples that it is on); NaN for none


def observed_fits(plan: Plan, replicates: Replicates) -> Fits:
    """The fits of all the plan's lists."""
    parts = replicates.run(fit_lists, plan, stream="fits", count=plan.times, batch=1)
    return Fits(*map(np.concatenate, zip(*parts, strict=True)))


def fit_lists(plan: Plan, rng: Generator, times: range) -> Fits:
    """The fits of every ranker to some of the resamples."""
    rows = []
    for _ in times:
        data = plan.training.take(_resample(plan, rng)) if plan.resample else plan.training
        for ranker in plan.rankers:
            fit = ranker.fit(data, rng)
            scores = fit.scores
            if plan.subjects is not None:
                assert fit.predict is not None
                scores = fit.predict(plan.subjects)
            rows.append(
                (scores.astype(float), float(fit.tuned), fit.converged, _held_out(plan, data, fit))
            )
    return Fits(*map(np.array, zip(*rows, strict=True)))


def _held_out(plan: Plan, data: Training, fit: Fit) -> tuple[float, float]:
    if plan.criterion is None or fit.predict is None:
        return np.nan, np.nan
    left = plan.training.take(~np.isin(plan.training.ids, data.ids))
    if not len(left.ids):
        return np.nan, np.nan
    score = held_out_score(fit.predict(left.values), left, plan.training, plan.criterion)
    return score, len(left.ids) / len(plan.training.ids)


def ranked(plan: Plan, scores: Floats, rng: Generator) -> Rankings:
    """The lists, highest score first.

    A model's zeros lie below its list, unless ties are broken: that orders them, as in the paper.
    """
    total = scores.shape[1]
    first, last = np.empty((2, *scores.shape), np.int32)
    listed = np.empty(len(scores), np.intp)
    for j, rounded in enumerate(without_noise(scores)):
        low, high = break_ties(*tie_intervals(-rounded), plan.ties, rng)
        is_sparse = plan.rankers[j % len(plan.rankers)].is_model and plan.subjects is None
        listed[j] = min(
            depth_of_top(low, high, plan.top),
            np.count_nonzero(rounded) if is_sparse and plan.ties == "keep" else total,
            total if plan.cutoff is None else int((scores[j] >= plan.cutoff).sum()),
        )
        first[j], last[j] = cut_at(low, high, listed[j], total)
    return Rankings(
        names=plan.items,
        lists=tuple(plan.lists),
        first=first.T,
        last=last.T,
        listed=listed,
        extent=np.full(len(scores), total),
        total=total,
    )


def _resample(plan: Plan, rng: Generator) -> Indices:
    """The rows of one resample, drawn within each class so that it has both."""
    data = plan.training
    strata = [data.ids[data.outcome == code] for code in (0, 1)] if data.has_classes else [data.ids]
    is_bootstrap, drawn = plan.resample == "bootstrap", []
    for stratum in strata:
        size = len(stratum) if is_bootstrap else max(2, round(plan.fraction * len(stratum)))
        drawn.append(rng.choice(stratum, size, replace=is_bootstrap))
    return np.concatenate(drawn)
