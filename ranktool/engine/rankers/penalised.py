"""The lasso, ridge regression and the elastic net, on standardised predictors."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from ranktool.engine.rankers.descent import penalised_path
from ranktool.engine.rankers.newton import Objective, finish
from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.engine.rankers.tuning import Criterion, best_step
from ranktool.rankings import Floats

_STEPS = 30  # penalties tried in tuning
_STEPS_TO_A_GIVEN_PENALTY = 8  # warm starts, each from the one before
# Where coordinate descent stops, as shares of the outcome's variance: in the final fit, and in
# cross-validation and warm starts.
_FINE, _COARSE = 1e-12, 1e-6
# As in glmnet: the mixing that stands in for 0 in finding ridge's largest penalty; and the ratio of
# the smallest penalty to the largest, with more predictors than samples and with fewer.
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
    folds_converged: list[bool] = []
    if penalty is not None:
        penalties = np.geomspace(max(largest, penalty), penalty, _STEPS_TO_A_GIVEN_PENALTY)
    else:
        span = _WIDE_SPAN if z.shape[0] < z.shape[1] else _TALL_SPAN
        tried = np.geomspace(largest, largest * (span * (1 if mixing else _RIDGE_MIXING)), _STEPS)

        def held_out_predictions(part: Training, new: Floats) -> Floats:
            _, predict, converged = _path(part, tried, mixing, is_final=False)
            folds_converged.append(converged)
            return predict(new)

        penalties = tried[: best_step(held_out_predictions, data, folds, tune, rng) + 1]
    coefficients, predict, converged = _path(data, penalties, mixing, is_final=True)
    return Fit(
        scores=np.abs(coefficients[-1]),
        predict=lambda new: predict(new)[-1],
        tuned=float(penalties[-1]),
        converged=converged and all(folds_converged),
    )


lasso = partial(elastic_net, mixing=1.0)
ridge = partial(elastic_net, mixing=0.0)


def _path(
    data: Training, penalties: Floats, mixing: float, *, is_final: bool
) -> tuple[Floats, Callable[[Floats], Floats], bool]:
    """The coefficients and the predictions, with a row for each penalty; and whether all converged.

    The fits are rough. In a final path only the last counts, and it is made exact.
    """
    standardise = standardiser(data.values)
    z = standardise(data.values)
    # Ridge's solution lies in the span of the samples, which is far smaller and has no collinearity.
    basis = None if mixing else np.linalg.svd(z, full_matrices=False)[2]
    design = np.vstack([z.T if basis is None else basis @ z.T, np.ones(len(z))])
    tolerances = np.append(np.full(len(penalties) - 1, _COARSE), _FINE if is_final else _COARSE)
    path, converged = penalised_path(
        np.ascontiguousarray(design),
        data.outcome,
        data.has_classes,
        penalties,
        mixing,
        tolerances * (data.outcome.var() or 1),
    )
    if is_final:
        converged[:-1], converged[-1] = True, False  # the earlier rows were only starting points
    for row in np.flatnonzero(~converged):
        weights = penalties[row] * mixing, penalties[row] * (1 - mixing)
        objective = Objective(design, data.outcome, data.has_classes, *weights)
        path[row], converged[row] = finish(objective, path[row])
    coefficients = (path[:, :-1] if basis is None else path[:, :-1] @ basis) * z.any(axis=0)

    def predict(new: Floats) -> Floats:
        linear: Floats = coefficients @ standardise(new).T + path[:, -1:]
        return np.exp(-np.logaddexp(0, -linear)) if data.has_classes else linear

    return coefficients, predict, bool(converged.all())
