"""Choosing a hyper-parameter by agreement between resamples, as Ekstrøm et al. (2019) propose.

The most stable model may predict nothing, so only those within one standard error of the best
held-out score compete.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ranktool.engine.agreement.curve import sra
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.strength import strength_of
from ranktool.engine.rankers.plan import Fits
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Mask, Rankings

_SHALLOWEST = 10  # the depth of sra, and the least at which agreement is measured
_MOST_BLOCKS = 20  # of lists, each left out in turn for the agreement's error


@dataclass(frozen=True, kw_only=True)
class Choice:
    """Each array has a value for each candidate."""

    agreement: Floats  # the share of their tops that two resamples have in common, beyond chance
    agreement_se: Floats
    sra: Floats
    score: Floats  # on the samples that a resample left out; higher is better
    score_se: Floats
    selected: Floats  # the median number of predictors above the cut
    competes: Mask
    chosen: int


def choose(lists: Sequence[Rankings], fits: Sequence[Fits], replicates: Replicates) -> Choice:
    """The candidates must have seen the same resamples."""
    selected = np.array([np.median(one.listed) for one in lists])
    depth = max(_SHALLOWEST, int(np.median(selected)))
    agreement, agreement_se = np.array([_agreement(one, depth) for one in lists]).T
    score, score_se = np.array([_held_out_score(one) for one in fits]).T
    competes = score >= score.max() - score_se[score.argmax()]
    spread = Definition("sd", 0, min(_SHALLOWEST, lists[0].total))
    return Choice(
        agreement=agreement,
        agreement_se=agreement_se,
        sra=np.array([sra(one, spread, None, replicates)[0].sra[-1] for one in lists]),
        score=score,
        score_se=score_se,
        selected=selected,
        competes=competes,
        chosen=int(np.lexsort((-score, -agreement.round(9), ~competes))[0]),
    )


def _agreement(rankings: Rankings, depth: int) -> tuple[float, float]:
    """The strength, and its jackknife error over the resamples."""
    count = len(rankings.lists)
    blocks = np.arange(count) % min(count, _MOST_BLOCKS)
    without = [
        strength_of(rankings.take(lists=np.flatnonzero(blocks != block)), depth)
        for block in np.unique(blocks)
    ]
    return strength_of(rankings, depth), float(np.sqrt((len(without) - 1) * np.var(without)))


def _held_out_score(fits: Fits) -> tuple[float, float]:
    """The mean, and its error for all the samples, as cross-validation takes it from its folds.

    More resamples bring no new samples, so they do not shrink this error.
    """
    scores, shares = fits.held_out[~np.isnan(fits.held_out[:, 0])].T
    if len(scores) < 2:
        raise TooFewHeldOutError
    return float(scores.mean()), float(scores.std(ddof=1) * np.sqrt(shares.mean()))


class TooFewHeldOutError(ValueError):
    """Hardly any resample left out samples that could be scored."""
