"""Cross-validation along a path of models, from the simplest to the most flexible."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ranktool.engine.rankers.training import Training
from ranktool.options.rankers import RankerOptions
from ranktool.rankings import Floats, Indices, tie_intervals

# From training data and new values to predictions, as models × new samples.
PathPredictor = Callable[[Training, Floats], Floats]

_SUREST = 1e-5


def best_step(
    predict: PathPredictor, data: Training, options: RankerOptions, rng: Generator
) -> int:
    """The simplest of the models that predict held-out samples best."""
    folds = _folds(data, options.folds, rng)
    losses = [
        held.sum()
        * _loss(predict(data.take(~held), data.values[held]), data.take(held), options.tune)
        for held in (folds == fold for fold in np.unique(folds))
    ]
    total = np.nansum(losses, axis=0)
    return int(np.argmax(total <= total.min() + 1e-9 * np.abs(total).max()))


def auc(risks: Floats, outcome: Floats) -> float:
    """The chance that a positive sample has the higher risk, a tie counting half."""
    positives, negatives = outcome.sum(), (1 - outcome).sum()
    if not positives or not negatives:
        return np.nan
    mid_ranks = np.mean(tie_intervals(risks), axis=0)
    return float((mid_ranks @ outcome - positives * (positives + 1) / 2) / (positives * negatives))


def _folds(data: Training, count: int, rng: Generator) -> Indices:
    """Balanced over the classes. A sample's copies share a fold, or it would predict itself."""
    _, rows, which = np.unique(data.ids, return_index=True, return_inverse=True)
    strata = data.outcome[rows] * data.has_classes
    folds = np.argsort(np.lexsort((rng.random(len(rows)), strata))) % min(count, len(rows))
    return folds[which]


def _loss(predictions: Floats, held: Training, tune: str) -> Floats:
    y = held.outcome
    if not held.has_classes:
        losses = (predictions - y) ** 2
    elif tune == "auc":
        return np.array([-auc(each, y) for each in predictions])
    elif tune == "accuracy":
        losses = (predictions > 0.5) != y
    else:
        losses = -2 * np.log(np.where(y == 1, predictions, 1 - predictions).clip(_SUREST, 1))
    means: Floats = losses.mean(axis=1)
    return means
