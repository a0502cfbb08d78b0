"""How well a model predicts held-out samples, and which of a path of models does so best."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.random import Generator

from ranktool.engine.rankers.training import Training, standardiser
from ranktool.rankings import Floats, Indices, tie_intervals

Criterion = Literal["deviance", "accuracy", "auc"]
# From training data and new values to predictions, as models × new samples.
PathPredictor = Callable[[Training, Floats], Floats]

_LEAST_PROBABILITY = 1e-5  # as in cv.glmnet, so that one sure mistake has a finite deviance
_EQUAL_LOSSES = 1e-9  # relative; far above rounding, and far below any real difference


def best_step(
    predict: PathPredictor, data: Training, folds: int, criterion: Criterion, rng: Generator
) -> int:
    """The index of the simplest of the models that predict held-out samples best."""
    fold_of = _folds(data, folds, rng)
    losses = []
    for fold in np.unique(fold_of):
        held = fold_of == fold
        predictions = predict(data.take(~held), data.values[held])
        losses.append(held.sum() * _mean_loss(predictions, data.take(held), criterion))
    total = np.nansum(losses, axis=0)  # a fold of one class has no AUC
    return int(np.argmax(total <= total.min() + _EQUAL_LOSSES * np.abs(total).max()))


def held_out_score(
    predictions: Floats, held: Training, whole: Training, criterion: Criterion
) -> float:
    """The AUC, the accuracy, or the share of the `whole` outcome's deviance that is explained."""
    loss = float(_mean_loss(predictions[None], held, criterion)[0])
    if held.has_classes and criterion != "deviance":
        return (criterion == "accuracy") - loss
    by_the_mean = np.full((1, len(whole.ids)), whole.outcome.mean())
    return 1 - loss / float(_mean_loss(by_the_mean, whole, criterion)[0])


def _folds(data: Training, count: int, rng: Generator) -> Indices:
    """Each sample's fold, balanced over the classes.

    A bootstrap's copies of a sample share a fold, or the sample would predict itself.
    """
    _, rows, original = np.unique(data.ids, return_index=True, return_inverse=True)
    strata = data.outcome[rows] * data.has_classes
    folds = np.argsort(np.lexsort((rng.random(len(rows)), strata))) % min(count, len(rows))
    return folds[original]


def _mean_loss(predictions: Floats, held: Training, criterion: Criterion) -> Floats:
    y = held.outcome
    if not held.has_classes:
        losses = (predictions - y) ** 2
    elif criterion == "auc":
        return np.array([-auc(risks, y) for risks in predictions])
    elif criterion == "accuracy":
        losses = (predictions > 0.5) != y
    else:
        likelihoods = np.where(y == 1, predictions, 1 - predictions)
        losses = -2 * np.log(likelihoods.clip(_LEAST_PROBABILITY, 1))
    means: Floats = losses.mean(axis=1)
    return means


def auc(risks: Floats, outcome: Floats) -> float:
    """The chance that a positive sample has the higher risk, a tie counting half.

    NaN unless both classes are there.
    """
    positives, negatives = outcome.sum(), (1 - outcome).sum()
    if not positives or not negatives:
        return np.nan
    mid_ranks = np.mean(tie_intervals(risks), axis=0)
    return float((mid_ranks @ outcome - positives * (positives + 1) / 2) / (positives * negatives))


def correlations(predictions: Floats, outcome: Floats) -> Floats:
    """Pearson's r of each row with the outcome; 0 for a model that predicts a constant."""
    z = standardiser(predictions.T)(predictions.T)
    r: Floats = ((outcome - outcome.mean()) / outcome.std()) @ z / len(outcome)
    return r
