"""Which lists to make, and the making of them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ranktool.cuts import break_ties, cut_at, depth_of_top
from ranktool.engine.rankers.catalogue import Ranker, chosen_rankers
from ranktool.engine.rankers.training import Training
from ranktool.engine.ranks import without_noise
from ranktool.errors import InputError
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats, Indices, Names, Rankings, tie_intervals
from ranktool.replicates import Replicator
from ranktool.samples import Samples


@dataclass(frozen=True)
class Plan:
    """Each ranker makes one list, or one from each resample."""

    items: Names
    training: Training
    rankers: list[Ranker]
    options: RankerOptions
    subjects: Floats | None = None  # if given, these are scored in place of the predictors

    @property
    def times(self) -> int:
        return self.options.times if self.options.resample else 1

    @property
    def lists(self) -> list[str]:
        if not self.options.resample:
            return [ranker.name for ranker in self.rankers]
        return [f"{each.name}_{time + 1}" for time in range(self.times) for each in self.rankers]

    def with_outcome(self, outcome: Floats) -> "Plan":
        return replace(self, training=replace(self.training, outcome=outcome))


def plan_of(samples: Samples, options: RankerOptions) -> Plan:
    assert samples.outcome is not None
    has_classes = samples.classes is not None
    training = Training(
        values=samples.values,
        outcome=samples.outcome,
        has_classes=has_classes,
        ids=np.arange(len(samples.names)),
    )
    return Plan(samples.predictors, training, chosen_rankers(options, has_classes), options)


def observed_scores(plan: Plan, replicator: Replicator) -> tuple[Floats, Floats]:
    """The scores as lists × items, and what was tuned for each list."""
    parts = list(replicator.run(fit_lists, plan, stream="fits", count=plan.times, batch=1))
    return np.vstack([scores for scores, _ in parts]), np.concatenate([tuned for _, tuned in parts])


def fit_lists(plan: Plan, rng: Generator, times: range) -> tuple[Floats, Floats]:
    scores, tuned = [], []
    for _ in times:
        data = plan.training.take(_resample(plan, rng)) if plan.options.resample else plan.training
        for ranker in plan.rankers:
            fit = ranker.fit(data, plan.options, rng)
            if plan.subjects is None:
                scores.append(fit.scores)
            elif fit.predict is None:
                raise InputError(f"--predict needs a model, and {ranker.name} cannot predict.")
            else:
                scores.append(fit.predict(plan.subjects))
            tuned.append(fit.tuned)
    return np.array(scores, float), np.array(tuned, float)


def ranked(plan: Plan, scores: Floats, rng: Generator) -> Rankings:
    """Highest score first. Breaking the ties orders the zeros too, as in the paper."""
    options, total = plan.options, scores.shape[1]
    first, last = np.empty((2, *scores.shape), np.int32)
    listed = np.empty(len(scores), np.intp)
    for j, own in enumerate(without_noise(scores)):
        low, high = break_ties(*tie_intervals(-own), options.ties, rng)
        is_sparse = plan.rankers[j % len(plan.rankers)].is_model and plan.subjects is None
        listed[j] = min(
            depth_of_top(low, high, options.top),
            np.count_nonzero(own) if is_sparse and options.ties == "keep" else total,
            total if options.cutoff is None else int((scores[j] >= options.cutoff).sum()),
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
    """Within each class, so that every resample has both."""
    data, options = plan.training, plan.options
    strata = [data.ids[data.outcome == code] for code in (0, 1)] if data.has_classes else [data.ids]
    if options.resample == "bootstrap":
        return np.concatenate([rng.choice(each, len(each)) for each in strata])
    sizes = [max(2, round(options.fraction * len(each))) for each in strata]
    return np.concatenate(
        [rng.choice(each, size, replace=False) for each, size in zip(strata, sizes, strict=True)]
    )
