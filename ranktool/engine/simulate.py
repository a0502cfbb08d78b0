"""Lists that order a hidden signal plus noise (Švendová 2017, section 4.5)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator

from ranktool.engine.ranks import ranks_of
from ranktool.rankings import Floats, Mask, Positions

SignalShape = Literal["normal", "exponential", "sparse"]
NoiseShape = Literal["normal", "gumbel", "heavy"]

_SPARSE_SHARE = 0.05  # the share of the items that have any signal, in a sparse one
_USUAL_NOISE = 0.4  # of the signal's SD, as in the thesis's first setting
_SURELY_UNRELATED = 200  # items, past which τ = 0.5 is over ten SD from a random order's


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """Signals are scaled to unit norm before the noise is added. Ranks are items × lists."""

    noise: float  # its SD
    noise_shape: NoiseShape
    top: int | None  # past which the ranks are tied

    def lists(self, signal: Floats, count: int, poor: int, rng: Generator) -> Positions:
        """The last `poor` lists are in random order."""
        scores = signal / np.linalg.norm(signal) + self._noise((count, len(signal)), rng)
        for j in range(count - poor, count):
            scores[j] = _poor_scores(len(signal), rng)
        return self._ranks(scores)

    def background(
        self, signal: Floats, count: int, usual: float, rng: Generator
    ) -> tuple[Mask, Positions]:
        """Which items are usual, and lists about other questions.

        A usual item keeps its signal in every list. Each list deals out the other signals anew.
        """
        is_usual = rng.permutation(len(signal)) < round(usual * len(signal))
        signals = np.tile(signal / np.linalg.norm(signal), (count, 1))
        signals[:, ~is_usual] = rng.permuted(signals[:, ~is_usual], axis=1)
        return is_usual, self._ranks(signals + self._noise(signals.shape, rng))

    def _noise(self, size: tuple[int, ...], rng: Generator) -> Floats:
        if self.noise_shape == "gumbel":
            return self.noise * (rng.gumbel(size=size) * math.sqrt(6) / math.pi)
        if self.noise_shape == "heavy":
            return self.noise * (rng.standard_t(3, size) / math.sqrt(3))
        return self.noise * rng.normal(size=size)

    def _ranks(self, scores: Floats) -> Positions:
        lowest = min(self.top or scores.shape[1], scores.shape[1]) + 1
        ranks: Positions = np.minimum([ranks_of(-row) for row in scores], lowest)
        return ranks.T


def usual_noise(items: int) -> float:
    """The default SD of the noise. A signal of unit norm has an SD near 1/√items."""
    return _USUAL_NOISE / math.sqrt(items)


def true_signal(shape: SignalShape, items: int, rng: Generator) -> Floats:
    """The largest first."""
    strong = max(1, round(_SPARSE_SHARE * items)) if shape == "sparse" else items
    drawn = rng.normal(size=items) if shape == "normal" else rng.exponential(size=strong)
    return -np.sort(-np.pad(drawn, (0, items - strong)))


def _poor_scores(items: int, rng: Generator) -> Floats:
    """A random order whose Kendall's τ with the truth is below 0.5."""
    while True:
        scores = rng.random(items)
        if items > _SURELY_UNRELATED:
            return scores
        if np.triu(np.sign(scores[:, None] - scores)).sum() < items * (items - 1) / 4:
            return scores
