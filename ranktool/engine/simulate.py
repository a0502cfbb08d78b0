"""Lists that order a hidden signal plus noise (Švendová 2017, section 4.5)."""

import math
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


def simulate(
    rng: Generator,
    *,
    items: int,
    lists: int,
    poor_lists: int,
    signal_shape: SignalShape,
    noise: float,
    noise_shape: NoiseShape,
    top: int | None,
) -> tuple[Floats, Positions]:
    """The signal, largest first; and the ranks, as items × lists.

    `noise` is an SD, beside a signal of unit norm. The last `poor_lists` are in random order, and
    ranks past `top` are tied.
    """
    signal = -np.sort(-_signal(signal_shape, items, rng))
    scores = signal / np.linalg.norm(signal) + noise * _noise(noise_shape, (lists, items), rng)
    for j in range(lists - poor_lists, lists):
        scores[j] = _poor_scores(items, rng)
    return signal, _ranks(scores, top)


def simulate_background(
    rng: Generator,
    signal: Floats,
    *,
    lists: int,
    usual: float,
    noise: float,
    noise_shape: NoiseShape,
    top: int | None,
) -> tuple[Mask, Positions]:
    """Which items are usual, and the ranks of lists about other questions, as items × lists.

    A usual item keeps its signal in every list. Each list deals out the other signals anew.
    """
    is_usual = rng.permutation(len(signal)) < round(usual * len(signal))
    signals = np.tile(signal / np.linalg.norm(signal), (lists, 1))
    signals[:, ~is_usual] = rng.permuted(signals[:, ~is_usual], axis=1)
    return is_usual, _ranks(signals + noise * _noise(noise_shape, signals.shape, rng), top)


def usual_noise(items: int) -> float:
    """The default SD of the noise. A signal of unit norm has an SD near 1/√items."""
    return _USUAL_NOISE / math.sqrt(items)


def _ranks(scores: Floats, top: int | None) -> Positions:
    items = scores.shape[1]
    ranks: Positions = np.minimum([ranks_of(-row) for row in scores], min(top or items, items) + 1)
    return ranks.T


def _signal(shape: SignalShape, items: int, rng: Generator) -> Floats:
    if shape == "normal":
        return rng.normal(size=items)
    strong = items if shape == "exponential" else max(1, round(_SPARSE_SHARE * items))
    return np.pad(rng.exponential(size=strong), (0, items - strong))


def _noise(shape: NoiseShape, size: tuple[int, ...], rng: Generator) -> Floats:
    """Draws of that shape, scaled to an SD of 1."""
    if shape == "gumbel":
        return rng.gumbel(size=size) * math.sqrt(6) / math.pi
    return rng.standard_t(3, size) / math.sqrt(3) if shape == "heavy" else rng.normal(size=size)


def _poor_scores(items: int, rng: Generator) -> Floats:
    """A random order whose Kendall's τ with the truth is below 0.5."""
    while True:
        scores = rng.random(items)
        if items > _SURELY_UNRELATED:
            return scores
        if np.triu(np.sign(scores[:, None] - scores)).sum() < items * (items - 1) / 4:
            return scores
