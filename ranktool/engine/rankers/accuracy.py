"""How well predictions match the outcomes."""

import numpy as np

from ranktool.engine.rankers.training import standardiser
from ranktool.rankings import Floats, tie_intervals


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
