"""The generator of the thesis, section 4.5."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ranktool.commands.simulate.options import SimulateOptions
from ranktool.engine.ranks import ranks_of
from ranktool.engine.signal.scale import unit
from ranktool.errors import InputError
from ranktool.rankings import Floats, Positions, numbered
from ranktool.result import Result, Table, wide_table
from ranktool.wording import counted, figure

_SPARSE_SHARE = 0.05
_USUAL_NOISE = 0.4  # of the signal's SD, as in the thesis's first setting
_SURELY_UNRELATED = 200  # items, past which a random order never has τ ≥ 0.5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SimulateResult(Result):
    truth: Floats
    ranks: Positions

    def side_tables(self) -> Mapping[str, Table]:
        return {"truth": {"item": self.columns["item"], "signal": self.truth}}


def simulate(options: SimulateOptions, rng: Generator) -> SimulateResult:
    items, lists = options.items, options.lists
    poor = round(options.poor * lists) if options.poor < 1 else options.poor
    if poor > lists or poor % 1:
        raise InputError(f"--poor must be a share below 1, or a whole number up to {lists}.")
    sd = _USUAL_NOISE / math.sqrt(items) if options.noise is None else options.noise
    signal = -np.sort(-_signal(options.signal, items, rng))
    scores = signal / np.linalg.norm(signal) + sd * _noise(options.noise_shape, (lists, items), rng)
    for j in range(lists - int(poor), lists):
        scores[j] = _poor_scores(items, rng)
    ranks = np.minimum([ranks_of(-each) for each in scores], min(options.top or items, items) + 1)
    names = numbered("list", lists)
    kinds = f", and the last {poor:,.0f} in random order" if poor else ""
    return SimulateResult(
        columns=wide_table(
            "item", np.array(numbered("item", items), object), dict(zip(names, ranks, strict=True))
        ),
        summary={
            "items": items,
            "lists": lists,
            "noise": sd,
            "poor_lists": names[lists - int(poor) :],
        },
        finding=(
            f"Made {counted(lists, 'list')} of {counted(items, 'item')}, with noise {figure(sd)}"
            f"{kinds}. The true order is that of the rows."
        ),
        resolved={"noise": sd},
        truth=unit(signal),
        ranks=ranks.T,
    )


def _signal(shape: str, items: int, rng: Generator) -> Floats:
    if shape == "normal":
        return rng.normal(size=items)
    strong = items if shape == "exponential" else max(1, round(_SPARSE_SHARE * items))
    return np.pad(rng.exponential(size=strong), (0, items - strong))


def _noise(shape: str, size: tuple[int, int], rng: Generator) -> Floats:
    """With SD 1."""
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
