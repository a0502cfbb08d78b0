"""Coordinate descent for the elastic net (Friedman, Hastie and Tibshirani 2010).

It minimises deviance/2n + λ(α|β| + (1 − α)β²/2). It is our own because a permuted-outcome null
fits thousands of paths, and no library is both quick to start and quick to repeat.
"""

import math

import numpy as np

from ranktool.engine.compiled import compiled
from ranktool.rankings import Floats

_LEAST_WEIGHT = 1e-5
_MOST_ROUNDS, _MOST_SWEEPS = 100, 2000


@compiled
def penalised_path(
    x: Floats, y: Floats, is_logistic: bool, penalties: Floats, mixing: float, tolerance: float
) -> Floats:
    """`x` is predictors × samples, ending in a row of ones. Gives penalties × coefficients."""
    count, n = x.shape
    path = np.zeros((len(penalties), count))
    beta, curvatures = np.zeros(count), np.zeros(count)
    linear, weights, residuals = np.zeros(n), np.ones(n), np.zeros(n)
    active = np.empty(count, np.intp)
    for step in range(len(penalties)):
        lasso, ridge = penalties[step] * mixing, penalties[step] * (1 - mixing)
        for _ in range(_MOST_ROUNDS):
            # A quadratic approximation, and the coefficients that it could move.
            for i in range(n):
                mean = 1 / (1 + math.exp(-linear[i])) if is_logistic else linear[i]
                weights[i] = (max(mean * (1 - mean), _LEAST_WEIGHT) if is_logistic else 1.0) / n
                residuals[i] = (y[i] - mean) / n
            size = 0
            for j in range(count):
                if (
                    j == count - 1
                    or beta[j] != 0
                    or abs(_dot(x, j, residuals)) > lasso * (1 + 1e-9)
                ):
                    active[size], curvatures[j] = j, 0
                    for i in range(n):
                        curvatures[j] += weights[i] * x[j, i] ** 2
                    size += 1
            sweeps, change = 0, math.inf
            while change > tolerance and sweeps < _MOST_SWEEPS:
                sweeps, change = sweeps + 1, 0.0
                for k in range(size - 1, -1, -1):
                    j = active[k]
                    pull = _dot(x, j, residuals) + curvatures[j] * beta[j]
                    if j == count - 1:
                        move = pull / curvatures[j] - beta[j]
                    else:
                        move = (
                            math.copysign(max(abs(pull) - lasso, 0), pull) / (curvatures[j] + ridge)
                            - beta[j]
                        )
                    if move != 0:
                        beta[j] += move
                        change = max(change, curvatures[j] * move * move)
                        for i in range(n):
                            linear[i] += move * x[j, i]
                            residuals[i] -= move * weights[i] * x[j, i]
            if sweeps == 1:
                break
        for j in range(count):
            path[step, j] = beta[j]
    return path


@compiled
def _dot(x: Floats, row: int, values: Floats) -> float:
    total = 0.0
    for i in range(len(values)):
        total += x[row, i] * values[i]
    return total
