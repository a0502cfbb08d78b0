"""The lasso, ridge regression and the elastic net, on standardised predictors."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from ranktool.engine.rankers.descent import penalised_path
from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.engine.rankers.tuning import Criterion, best_step
from ranktool.rankings import Floats

_STEPS = 30  # penalties tried in tuning
_STEPS_TO_A_GIVEN_PENALTY = 8  # warm starts, each from the one before
# Tolerances, as shares of the outcome's variance: for the final fit, and for any on the way.
_FINE, _COARSE = 1e-12, 1e-6
# As in glmnet: the mixing that fixes where a ridge path starts, and the last penalty over the
# first with more predictors than samples, and with fewer.
_RIDGE_MIXING, _WIDE_SPAN, _TALL_SPAN = 1e-3, 1e-2, 1e-4


def elastic_net(
    data: Training,
    rng: Generator,
    *,
    mixing: float,
    penalty: float | None,
    folds: int,
    tune: Criterion,
) -> Fit:
    """Scores by the size of the coefficients. With no `penalty`, cross-validation picks one."""
    z, y = standardiser(data.values)(data.values), data.outcome
    # The least penalty at which every coefficient is 0.
    largest = max(np.abs((y - y.mean()) @ z).max() / len(y) / max(mixing, _RIDGE_MIXING), 1e-12)
    if penalty is not None:
        penalties = np.geomspace(max(largest, penalty), penalty, _STEPS_TO_A_GIVEN_PENALTY)
    else:
        span = _WIDE_SPAN if z.shape[0] < z.shape[1] else _TALL_SPAN
        tried = np.geomspace(largest, largest * (span * (1 if mixing else _RIDGE_MIXING)), _STEPS)

        def held_out_predictions(part: Training, new: Floats) -> Floats:
            _, predict = _path(part, tried, mixing, _COARSE)
            return predict(new)

        penalties = tried[: best_step(held_out_predictions, data, folds, tune, rng) + 1]
    coefficients, predict = _path(data, penalties, mixing, _FINE)
    return Fit(np.abs(coefficients[-1]), lambda new: predict(new)[-1], float(penalties[-1]))


lasso = partial(elastic_net, mixing=1.0)
ridge = partial(elastic_net, mixing=0.0)


def _path(
    data: Training, penalties: Floats, mixing: float, tolerance: float
) -> tuple[Floats, Callable[[Floats], Floats]]:
    """The coefficients, as penalties × predictors, and a function that predicts by each row.

    `tolerance` is for the last penalty.
    """
    standardise = standardiser(data.values)
    z = standardise(data.values)
    # Ridge's solution lies in the span of the samples, which is far smaller and has no collinearity.
    basis = None if mixing else np.linalg.svd(z, full_matrices=False)[2]
    design = np.vstack([z.T if basis is None else basis @ z.T, np.ones(len(z))])
    tolerances = np.append(np.full(len(penalties) - 1, _COARSE), tolerance)
    path = penalised_path(
        np.ascontiguousarray(design),
        data.outcome,
        data.has_classes,
        penalties,
        mixing,
        tolerances * (data.outcome.var() or 1),
    )
    coefficients = (path[:, :-1] if basis is None else path[:, :-1] @ basis) * z.any(axis=0)

    def predict(new: Floats) -> Floats:
        linear: Floats = coefficients @ standardise(new).T + path[:, -1:]
        return np.exp(-np.logaddexp(0, -linear)) if data.has_classes else linear

    return coefficients, predict
