"""Finishes an elastic-net fit by Newton's method on the coefficients that are not zero.

Coordinate descent crawls along nearly collinear predictors, and its small moves then look like
convergence. Newton's method is indifferent to collinearity, and ends only when the conditions for
an optimum hold. Coefficients enter and leave as in the feature-sign search of Lee, Battle, Raina
and Ng (2007). The objective and the layout of `x` are those of `penalised.py`.
"""

from dataclasses import dataclass

import numpy as np

from ranktool.rankings import Floats

# Of the gradient, relative to the outcome's SD plus the coefficients' sizes: some thousand times
# the rounding error of a prediction.
_TOLERANCE = 1e-12
_ENTRY_MARGIN = 1e-9  # relative; keeps a predictor out at the very penalty where it would enter
_JITTER = 1e-12  # relative to the curvature; gives exactly collinear predictors a finite step
_OBJECTIVE_ROUNDING = 1e-12  # relative; a rise this small is no reason to halve a step
# A step admits or drops one predictor, so a fit may need a few steps for each that it can hold.
_SPARE_STEPS, _STEPS_PER_PREDICTOR = 100, 4
_MOST_HALVINGS = 60  # of a step, after which it would move nothing


@dataclass(frozen=True)
class Objective:
    x: Floats
    y: Floats
    is_logistic: bool
    lasso: float  # the penalty on |β|
    ridge: float  # the penalty on β²/2

    def at(self, beta: Floats) -> float:
        linear, slopes = beta @ self.x, beta[:-1]
        losses = (
            np.logaddexp(0, (1 - 2 * self.y) * linear)
            if self.is_logistic
            else (linear - self.y) ** 2 / 2
        )
        penalty = self.lasso * np.abs(slopes).sum() + self.ridge * slopes @ slopes / 2
        return float(losses.mean() + penalty)

    def derivatives(self, beta: Floats) -> tuple[Floats, Floats]:
        """The gradient without the lasso's term, and each sample's weight in the Hessian."""
        means, variances = beta @ self.x, np.ones(len(self.y))
        if self.is_logistic:
            means, others = np.exp(-np.logaddexp(0, [-means, means]))
            variances = np.maximum(means * others, np.finfo(float).eps ** 2)
        gradient = self.x @ (means - self.y) / len(self.y) + self.ridge * np.append(beta[:-1], 0)
        return gradient, variances / len(self.y)


def finish(objective: Objective, start: Floats) -> tuple[Floats, bool]:
    """The optimal coefficients, and whether they were reached."""
    beta = np.zeros(len(start))
    if np.isfinite(start).all() and objective.at(start) <= objective.at(beta):
        beta = start.copy()  # otherwise the descent diverged
    for _ in range(_SPARE_STEPS + _STEPS_PER_PREDICTOR * min(objective.x.shape)):
        gradient, weights = objective.derivatives(beta)
        tolerance = _TOLERANCE * (objective.y.std() + np.abs(beta).sum())
        signs, is_free = np.append(np.sign(beta[:-1]), 0), np.append(beta[:-1] != 0, True)
        if np.abs(gradient + objective.lasso * signs)[is_free].max() <= tolerance:
            pulls = np.where(is_free, 0, np.abs(gradient))
            entering = pulls.argmax()
            if pulls[entering] <= objective.lasso * (1 + _ENTRY_MARGIN) + tolerance:
                return beta, True
            signs[entering], is_free[entering] = -np.sign(gradient[entering]), True
        step = np.zeros(len(beta))
        step[is_free] = _newton_step(
            objective.x[is_free][:-1],
            weights,
            (gradient + objective.lasso * signs)[is_free],
            objective.ridge,
        )
        beta = _moved(objective, beta, step)
    return beta, False


def _newton_step(x: Floats, weights: Floats, gradient: Floats, ridge: float) -> Floats:
    """For the predictors `x`, then the intercept. Centring takes the intercept out of the system."""
    total = weights.sum()
    means = x @ weights / total
    root, pull = (x - means[:, None]) * np.sqrt(weights), means * gradient[-1] - gradient[:-1]
    count, samples = root.shape
    damping = ridge + _JITTER * total
    if count <= samples:
        slopes = np.linalg.solve(root @ root.T + damping * np.eye(count), pull)
    else:  # Woodbury's identity leaves a system of the samples' size
        inner = np.linalg.solve(root.T @ root + damping * np.eye(samples), pull @ root)
        slopes = (pull - root @ inner) / damping
    return np.append(slopes, -gradient[-1] / total - means @ slopes)


def _moved(objective: Objective, beta: Floats, step: Floats) -> Floats:
    """Along the step: no further than where a coefficient reaches 0, and never uphill."""
    shrinks = np.append(beta[:-1] * step[:-1] < 0, False) & (objective.lasso > 0)
    to_zero = np.divide(-beta, step, out=np.full(len(beta), np.inf), where=shrinks)
    length, ceiling = min(1, to_zero.min()), objective.at(beta) * (1 + _OBJECTIVE_ROUNDING)
    for _ in range(_MOST_HALVINGS):
        trial = np.where(to_zero <= length, 0, beta + length * step)
        if objective.at(trial) <= ceiling:
            return trial
        length /= 2
    return beta
