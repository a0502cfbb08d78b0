"""Simulated leaderboards, as models × benchmarks with NaN where a model was not run."""

import numpy as np


def board(rng, skills, benchmarks, filled, *, weak_missing=False):
    """Each benchmark has its own noise and scale. With `weak_missing`, weak models are run least."""
    noise = rng.uniform(0.3, 1.0, benchmarks) * rng.normal(size=(len(skills), benchmarks))
    scores = (skills[:, None] + noise) * rng.lognormal(2, 1, benchmarks)
    standing = (skills[:, None] > skills).mean(axis=1) + (skills[:, None] == skills).mean(
        axis=1
    ) / 2
    by_model = 0.25 + 1.5 * standing if weak_missing else rng.uniform(0.5, 1.5, len(skills))
    chances = filled * by_model[:, None] * rng.uniform(0.5, 1.5, benchmarks)
    return np.where(rng.random(scores.shape) < chances, scores, np.nan)
