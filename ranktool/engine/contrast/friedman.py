"""Friedman's test that all the items are alike, in the form of Skillings and Mack (1981).

With a correction for ties, their statistic is Friedman's wherever no cell is missing. They give
no such correction, so with missing cells it is made only where ties matter.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, gammaincc

from ranktool.engine.blocks import count_blocks
from ranktool.engine.unseen import with_unseen_row
from ranktool.rankings import Floats, Rankings

# Skewness beyond the chi-square law's. By Edgeworth's expansion, this much turns a 5% tail into 5.3%.
# benchmarks/validation/contrast.py measures the level that results from this constant and the next.
_NEGLIGIBLE_SKEWNESS = 0.1
# SDs by which ties lower the uncorrected statistic. This much turns a normal 5% tail into 4.5%.
_NEGLIGIBLE_SHIFT = 0.05


@dataclass(frozen=True)
class Friedman:
    statistic: float
    degrees: int  # of freedom
    p_value: float
    kendall_w: float
    components: int  # sets of items that no list compares with the rest
    converged: bool  # false if the solver stopped at its limit, which understates the statistic


def friedman(rankings: Rankings) -> Friedman:
    """The test over all the items. Those that no list names share one row, counted by `copies`."""
    first, last, copies = with_unseen_row(rankings)
    sizes = rankings.extent.astype(float)
    scores = (first > 0) * np.sqrt(12 / (sizes + 1)) * ((sizes + 1) / 2 - first / 2 - last / 2)
    variances, third_moments = (copies @ scores**power / np.maximum(sizes, 1) for power in (2, 3))
    compared = (first > 0) & (variances > 0)
    rows = compared.any(axis=1)
    design, copies, sums = compared[rows].astype(float), copies[rows], scores[rows].sum(axis=1)
    components = count_blocks(compared[rows])
    degrees = int(copies.sum()) - components
    list_weights = variances / np.maximum(sizes - 1, 1)  # 1 for a list without ties
    lost_to_ties = 1 - sizes @ variances / (sizes @ np.maximum(sizes - 1, 0))
    if not rankings.is_complete and lost_to_ties * math.sqrt(degrees / 2) < _NEGLIGIBLE_SHIFT:
        list_weights = np.ones(len(sizes))
    statistic, converged = _quadratic_form(sums, design, copies, list_weights)
    return Friedman(
        statistic=statistic,
        degrees=degrees,
        p_value=_tail(statistic, degrees, design, copies, variances, third_moments),
        kendall_w=min(statistic / np.maximum(sizes - 1, 0).sum(), 1.0),
        components=components,
        converged=converged,
    )


def iman_davenport(kendall_w: float, lists: int) -> float | None:
    """Friedman's statistic as an F ratio; None for lists that agree wholly, as it is infinite."""
    return None if math.isclose(kendall_w, 1) else (lists - 1) * kendall_w / (1 - kendall_w)


def _quadratic_form(
    sums: Floats, design: Floats, copies: Floats, list_weights: Floats
) -> tuple[float, bool]:
    """A' V⁻ A for the rank sums A and their covariance V, and whether the solver converged.

    A list of k items adds its weight × (k I − 11') to V.
    """
    diagonal = design @ (list_weights * (copies @ design))
    if (design == design[0]).all():
        return float(copies @ (sums**2 / diagonal)), True
    from scipy.sparse.linalg import LinearOperator, cg

    # Conjugate gradients never form V, which has the square of the items.
    scale = np.sqrt(copies / diagonal)

    def times_covariance(vector: Floats) -> Floats:
        return vector - scale * (design @ (list_weights * ((scale * vector) @ design)))

    covariance = LinearOperator((len(sums), len(sums)), times_covariance, dtype=np.float64)
    solution, status = cg(covariance, scale * sums, rtol=1e-10, atol=1e-10)
    return float(scale * sums @ solution), status == 0


def _tail(
    statistic: float,
    degrees: int,
    design: Floats,
    copies: Floats,
    variances: Floats,
    third_moments: Floats,
) -> float:
    """The chi-square tail, or for short lists out of many items a gamma tail of three moments.

    Such lists share a small Poisson number of items by chance, and the chi-square law would call
    a single one significant. The gamma tail has a continuity correction of half a shared item.
    """
    chi_square = float(chdtrc(degrees, statistic))
    spread = design @ variances
    squares, cubes = design @ variances**2 / spread**2, design @ variances**3 / spread**3
    variance = 2 * copies @ (1 - squares)
    from_pairs = (
        4 * copies @ (((design @ third_moments) ** 2 - design @ third_moments**2) / spread**3)
    )
    if variance < 1e-9 or from_pairs <= _NEGLIGIBLE_SKEWNESS * (2 * degrees) ** 1.5:
        return chi_square
    third_cumulant = from_pairs + 8 * copies @ (1 - 3 * squares + 2 * cubes)
    scale = third_cumulant / (2 * variance)
    shape = variance / scale**2
    excess = statistic - degrees - from_pairs / variance / 2
    return max(chi_square, float(gammaincc(shape, np.maximum(shape + excess / scale, 0))))
