"""Coordinate descent for the elastic net (Friedman, Hastie and Tibshirani 2010).

It minimises deviance/2n + λ(α|β| + (1 − α)β²/2). It is our own because a permuted-outcome null
fits thousands of paths, and no library is both quick to start and quick to repeat.

Throughout, `x` is predictors × samples, and ends in a row of ones for the intercept.
"""

import math

import numpy as np

from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats, Indices, Mask

_LEAST_WEIGHT = 1e-5  # as in the paper, so that a sure prediction keeps some curvature
# For each penalty: the most quadratic approximations of the deviance, and the most passes over the
# coefficients for each of those. `newton.py` takes over a fit that reaches these limits.
_MOST_ROUNDS, _MOST_SWEEPS = 200, 2000
# An approximation is soon replaced, so its passes stop once the change is this share of the first
# pass's. That affects only the speed: benchmarks/speed/rankers.py compares the fit with glmnet's.
_INEXACT = 1e-2
_ROUNDING = 1e-9  # relative; keeps the best predictor out at the penalty where it would enter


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
