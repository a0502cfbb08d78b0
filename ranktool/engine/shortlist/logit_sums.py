"""The sum of an item's logits over the lists, and how far out it is among shuffled lists.

A logit is log((1 − u)/u), where u is the item's place in a list as a share (Mudholkar and George
1979). On a grid, the distribution of the sum is the convolution of the lists' own logits, so it is
exact for any ties, cuts and gaps.
"""

import numpy as np
from scipy.special import entr

from ranktool.engine.unseen import with_unseen
from ranktool.rankings import NOT_ASSESSED, Floats, Indices, Mask, Positions, Rankings

_GRID = 4096  # points
_ROWS_A_BLOCK = 256
_SHARE_OF_A_REAL_ITEM = 0.1
SMALLEST_P = 1e-10  # far above the Fourier transform's rounding error


class LogitSums:
    def __init__(self, rankings: Rankings, is_real: Mask) -> None:
        """The rows that are `is_real` keep their places, and the others are shuffled."""
        first, last = with_unseen(rankings, 1)
        if not rankings.unseen:  # the last column stands for the items that no list names
            first[:, -1] = last[:, -1] = NOT_ASSESSED
        # A real item counts for a little, so that no place is out of a shuffle's reach.
        of_rows = np.where(is_real, _SHARE_OF_A_REAL_ITEM, 1)
        copies = np.append(of_rows, rankings.unseen) * (first > 0)
        shares = copies / np.maximum(copies.sum(axis=1, keepdims=True), 1e-300)
        logits = mean_logits(first, last, rankings.extent[:, None])
        steps = np.rint(logits * (_GRID / 2 - 1) / _reach(logits, shares)).astype(np.intp)
        self.assessed, means = rankings.assessed, (shares * steps).sum(axis=1)
        # Items × lists, in steps of the grid; 0 where not assessed.
        self.centred: Floats = (steps[:, :-1].T - means) * self.assessed
        self._means = self.assessed @ means

        lowest, width = steps.min(), np.ptp(steps) + 1
        bins = steps - lowest + width * np.arange(len(steps))[:, None]
        histograms = np.bincount(bins.ravel(), shares.ravel(), width * len(steps))
        kinds, self._kind_of = np.unique(histograms.reshape(-1, width), axis=0, return_inverse=True)
        self._log_transforms = np.empty((len(kinds), _GRID // 2 + 1), complex)
        for start in range(0, len(kinds), _ROWS_A_BLOCK):
            block = slice(start, start + _ROWS_A_BLOCK)
            on_grid = np.zeros((len(kinds[block]), _GRID))
            on_grid[:, np.arange(lowest, lowest + width)] = kinds[block]
            transforms, logs = np.fft.rfft(on_grid) + 1e-300, self._log_transforms[block]
            # The two parts apart are several times as quick as a complex logarithm.
            logs.real, logs.imag = np.log(np.abs(transforms)), np.angle(transforms)

    def tails(self, sums: Floats) -> tuple[Floats, Floats]:
        """The chance of a centred sum as high as each of `sums` (items × any), and of one as low."""
        # Items that as many lists of each kind assessed have one distribution.
        hashes = np.random.default_rng(0).integers(1 << 40, size=len(self._log_transforms))
        _, examples, pattern_of = np.unique(
            self.assessed @ hashes[self._kind_of], return_index=True, return_inverse=True
        )
        means = self._means[:, None]
        steps = (np.rint(sums + means) - np.rint(means)).astype(np.intp)
        places = np.clip(steps + _GRID // 2, 0, _GRID - 1)
        upper, lower = np.empty((2, *sums.shape))
        for start in range(0, len(examples), _ROWS_A_BLOCK):
            chances = self._distributions(examples[start : start + _ROWS_A_BLOCK])
            rows = np.flatnonzero((pattern_of >= start) & (pattern_of < start + len(chances)))
            cells = pattern_of[rows, None] - start, places[rows]
            upper[rows] = chances[:, ::-1].cumsum(axis=1)[:, ::-1][cells]
            lower[rows] = chances.cumsum(axis=1)[cells]
        return _rounded(upper), _rounded(lower)

    def _distributions(self, rows: Indices) -> Floats:
        """Of these items' sums, with the mean in the middle of the grid."""
        kinds = len(self._log_transforms)
        row, j = np.nonzero(self.assessed[rows])
        counts = np.bincount(row * kinds + self._kind_of[j], minlength=len(rows) * kinds)
        wrapped = np.fft.irfft(np.exp(counts.reshape(-1, kinds) @ self._log_transforms))
        means = np.rint(self._means[rows, None]).astype(np.intp)
        places = (means + np.arange(_GRID) - _GRID // 2) % _GRID
        return np.take_along_axis(wrapped, places, axis=1)


def _rounded(chances: Floats) -> Floats:
    """Without the digits that differ between processors."""
    scale = np.where(chances < 1e-4, 1e10, 1e8)
    return np.clip(np.rint(chances * scale) / scale, SMALLEST_P, 1)


def mean_logits(first: Positions, last: Positions, extent: Indices) -> Floats:
    """The mean logit over each cell's shares of its list; 0 where the item was not assessed."""
    top, bottom = (np.maximum(ends, 0) / np.maximum(extent, 1) for ends in (first - 1, last))
    # The entropy of a share is the integral of its logit.
    integrals = entr(bottom) + entr(1 - bottom) - entr(top) - entr(1 - top)
    return integrals * extent / (last - first + 1)


def _reach(logits: Floats, shares: Floats) -> float:
    """A distance from the mean that a sum passes with a chance under e⁻³⁰ (Bernstein's inequality)."""
    largest, variance = np.abs(logits).max(axis=1), (shares * logits**2).sum()
    bound = 20 * largest.max() + np.sqrt(60 * variance)
    return max(min(2 * largest.sum(), bound), 1.0)
