"""What a fit cannot know: whether there is a signal at all, and which lists to doubt."""

import math
from dataclasses import dataclass

import numpy as np

from ranktool.engine.signal.covariance import is_affordable
from ranktool.engine.signal.ep import MOST_SWEEPS, Posterior
from ranktool.rankings import Floats, Indices, Mask, Rankings

_POOR_NOISE = 1.8  # times the median list's
_CONTRARY, _LONG_ENOUGH = -0.5, 5
_TOO_CLOSE = 7  # signal over noise, past which simulated intervals fall short of their level


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    noise: Floats
    noise_sds: Floats
    correlations: Floats
    contrary: Mask
    poor: Mask
    signal_to_noise: float
    p_chance: float
    errors_understated: bool
    converged: bool
    all_identical: bool
    components: int


def diagnose(rankings: Rankings, posterior: Posterior) -> Diagnosis:
    noise = posterior.noise_sds
    common = math.exp(np.log(noise).mean())
    heights = np.nan_to_num(0.5 - (rankings.mid_ranks - 0.5) / np.maximum(rankings.extent, 1))
    correlations = _correlations(rankings, heights, posterior.signal)
    contrary = (correlations < _CONTRARY) & (rankings.extent >= _LONG_ENOUGH)
    strength = 1 / (common * math.sqrt(len(rankings.items)))
    return Diagnosis(
        noise=noise / common,
        noise_sds=noise,
        correlations=correlations,
        contrary=contrary,
        poor=contrary | (noise > _POOR_NOISE * np.median(noise)),
        signal_to_noise=strength,
        p_chance=chance_of_agreement(rankings, heights),
        errors_understated=strength > _TOO_CLOSE
        or (posterior.can_slide and not is_affordable(posterior.graph)),
        converged=posterior.sweeps <= MOST_SWEEPS,
        all_identical=bool((rankings.first == rankings.first[:, :1]).all()),
        components=_groups(rankings),
    )


def chance_of_agreement(rankings: Rankings, heights: Floats) -> float:
    """Friedman's test, with a chi-square matched to its moments so that it takes any lists."""
    first, last = rankings.unseen_cells
    unseen = (first > 0) * (0.5 - (first / 2 + last / 2 - 0.5) / np.maximum(rankings.extent, 1))
    copies = np.append(np.ones(len(heights)), rankings.unseen)
    heights, assessed = np.vstack([heights, unseen]), np.vstack([rankings.assessed, first > 0])
    squares = copies @ heights**2
    cells = assessed * squares / np.sqrt(np.maximum(rankings.extent * (rankings.extent - 1.0), 1))
    mean, variance = squares.sum(), 2 * copies @ (cells.sum(axis=1) ** 2 - (cells**2).sum(axis=1))
    if variance <= 0:
        return 1.0
    ninth = variance / (9 * mean**2)  # Wilson and Hilferty's cube root
    z = ((copies @ heights.sum(axis=1) ** 2 / mean) ** (1 / 3) - 1 + ninth) / math.sqrt(ninth)
    return math.erfc(z / math.sqrt(2)) / 2


def _correlations(rankings: Rankings, heights: Floats, signal: Floats) -> Floats:
    """Of each list's ranks with the signal, over the items that it assessed."""
    assessed = rankings.assessed
    counts = np.maximum(assessed.sum(axis=0), 1)
    a, b = (
        (each - (each * assessed).sum(axis=0) / counts) * assessed
        for each in (heights, signal[:, None])
    )
    norms = np.sqrt((a * a).sum(axis=0) * (b * b).sum(axis=0))
    return np.where(norms > 1e-12, (a * b).sum(axis=0) / np.maximum(norms, 1e-12), np.nan)


def _groups(rankings: Rankings) -> int:
    """How many sets of lists have no item in common with the rest."""
    assessed = rankings.assessed
    labels: Indices = np.arange(len(rankings.lists))
    while not assessed.all(axis=1).any():
        of_items = np.where(assessed, labels, len(labels)).min(axis=1, keepdims=True)
        joined = np.minimum(labels, np.where(assessed, of_items, len(labels)).min(axis=0))
        if (joined == labels).all():
            return len(np.unique(labels))
        labels = joined[joined]
    return 1
