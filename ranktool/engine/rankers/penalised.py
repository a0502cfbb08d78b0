"""The lasso, ridge regression and the elastic net, on standardised predictors.

Coordinate descent (Friedman, Hastie and Tibshirani 2010) minimises deviance/2n + λ(α|β| + (1 − α)β²/2).
It is our own because a permuted-outcome null fits thousands of paths, and no library is both quick to
start and quick to repeat. In it, `x` is predictors × samples, and ends in a row of ones for the
intercept.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from ranktool.engine.compiled import compiled
from ranktool.engine.rankers.newton import Objective, finish
from ranktool.engine.rankers.training import Fit, Training, standardiser
from ranktool.engine.rankers.tuning import Criterion, best_step
from ranktool.rankings import Floats, Indices, Mask

_STEPS = 30  # penalties tried in tuning
_STEPS_TO_A_GIVEN_PENALTY = 8  # warm starts, each from the one before
# Where coordinate descent stops, as shares of the outcome's variance: in the final fit, and in
# cross-validation and warm starts.
_FINE, _COARSE = 1e-12, 1e-6
# As in glmnet: the mixing that stands in for 0 in finding ridge's largest penalty; and the ratio of
# the smallest penalty to the largest, with more predictors than samples and with fewer.
_RIDGE_MIXING, _WIDE_SPAN, _TALL_SPAN = 1e-3, 1e-2, 1e-4
_LEAST_WEIGHT = 1e-5  # as in the paper, so that a sure prediction keeps some curvature
# For each penalty: the most quadratic approximations of the deviance, and the most passes over the
# coefficients for each of those. `newton.py` takes over a fit that reaches these limits.
_MOST_ROUNDS, _MOST_SWEEPS = 200, 2000
# An approximation is soon replaced, so its passes stop once the change is this share of the first
# pass's. That affects only the speed: benchmarks/speed/rankers.py compares the fit with glmnet's.
_INEXACT = 1e-2
_ROUNDING = 1e-9  # relative; keeps the best predictor out at the penalty where it would enter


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


@compiled
def penalised_path(
    x: Floats, y: Floats, is_logistic: bool, penalties: Floats, mixing: float, tolerances: Floats
) -> tuple[Floats, Mask]:
    """Penalties × coefficients, each row starting from the one before, and which rows converged.

    A fit ends when no coefficient's move, squared and times its curvature, passes its tolerance.
    """
    count, n = x.shape
    path = np.zeros((len(penalties), count))
    converged = np.zeros(len(penalties), np.bool_)
    beta, curvatures = np.zeros(count), np.zeros(count)
    linear, weights, residuals = np.zeros(n), np.ones(n), np.zeros(n)
    active = np.empty(count, np.intp)
    for step in range(len(penalties)):
        lasso, ridge = penalties[step] * mixing, penalties[step] * (1 - mixing)
        size, checks_all = 0, True
        for _ in range(_MOST_ROUNDS):
            for i in range(n):  # the quadratic approximation at the present fit
                mean = 1 / (1 + math.exp(-linear[i])) if is_logistic else linear[i]
                weights[i] = (max(mean * (1 - mean), _LEAST_WEIGHT) if is_logistic else 1.0) / n
                residuals[i] = (y[i] - mean) / n
            if checks_all:
                size = _find_active(x, beta, residuals, lasso, active)
            for j in active[:size]:
                curvatures[j] = 0
                for i in range(n):
                    curvatures[j] += weights[i] * x[j, i] ** 2
            state = beta, linear, residuals
            first = change = _sweep(x, weights, curvatures, active[:size], lasso, ridge, *state)
            if first <= tolerances[step] and checks_all:
                converged[step] = math.isfinite(linear.sum())
                break
            checks_all = first <= tolerances[step]
            size = _drop_zeros(beta, active[:size])  # the next check of all may bring them back
            for _ in range(_MOST_SWEEPS):
                if change <= max(tolerances[step], _INEXACT * first):
                    break
                change = _sweep(x, weights, curvatures, active[:size], lasso, ridge, *state)
        for j in range(count):
            path[step, j] = beta[j]
    return path, converged


@compiled
def _find_active(x: Floats, beta: Floats, residuals: Floats, lasso: float, active: Indices) -> int:
    """Puts in `active` the coefficients that are not 0 or would leave it, and returns how many."""
    size = 0
    for j in range(len(x) - 1, -1, -1):
        if j == len(x) - 1 or beta[j] != 0 or abs(_dot(x, j, residuals)) > lasso * (1 + _ROUNDING):
            active[size] = j
            size += 1
    return size


@compiled
def _drop_zeros(beta: Floats, active: Indices) -> int:
    """Keeps in `active` the intercept and the coefficients that are not 0. Returns how many."""
    size = 0
    for j in active:
        if j == len(beta) - 1 or beta[j] != 0:
            active[size] = j
            size += 1
    return size


@compiled
def _sweep(
    x: Floats,
    weights: Floats,
    curvatures: Floats,
    active: Indices,
    lasso: float,
    ridge: float,
    beta: Floats,
    linear: Floats,
    residuals: Floats,
) -> float:
    """Updates each active coefficient by the paper's equation 10. Returns the largest change."""
    change = 0.0
    for j in active:
        pull = _dot(x, j, residuals) + curvatures[j] * beta[j]
        if j == len(x) - 1:  # the intercept has no penalty
            move = pull / curvatures[j] - beta[j]
        else:
            shrunk = math.copysign(max(abs(pull) - lasso, 0), pull)
            move = shrunk / (curvatures[j] + ridge) - beta[j]
        if move != 0:
            beta[j] += move
            change = max(change, curvatures[j] * move * move)
            for i in range(len(linear)):
                linear[i] += move * x[j, i]
                residuals[i] -= move * weights[i] * x[j, i]
    return change


@compiled
def _dot(x: Floats, row: int, values: Floats) -> float:
    """In four running sums, which the processor adds side by side but always in this order."""
    a = b = c = d = 0.0
    whole = len(values) - len(values) % 4
    for i in range(0, whole, 4):
        a += x[row, i] * values[i]
        b += x[row, i + 1] * values[i + 1]
        c += x[row, i + 2] * values[i + 2]
        d += x[row, i + 3] * values[i + 3]
    for i in range(whole, len(values)):
        a += x[row, i] * values[i]
    return (a + b) + (c + d)
