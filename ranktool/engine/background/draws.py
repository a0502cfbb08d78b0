"""Draws whole lists to stand in for the main ones, each as deep and as patchy as those are."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ranktool.engine.background.pool import Pool, are_sets, shares_of
from ranktool.rankings import Floats, Indices, Mask

_ALIKE = 1.25  # depths within this factor count as one
_FEWEST_CANDIDATES = 20  # for each main list; the nearest in depth, if too few are alike
_AS_GOOD_AS_FULL = 0.75


class Shape(NamedTuple):
    """What is shown of a list: a share of its items, in order or as a set."""

    share: float
    as_sets: bool


@dataclass(frozen=True)
class Slot:
    """One main category, and the lists that may be drawn in its stead."""

    members: Indices  # the main lists of that category
    shape: Shape
    candidates: Mask  # for each list of the pool
    depth_ratio: float  # between it and a typical candidate; 1 or more


def slots_in(pool: Pool) -> list[Slot]:
    """A slot for each main category. None shows more than half of the background can."""
    shares, is_set = shares_of(pool.scores), are_sets(pool.scores)
    deepest = np.quantile(shares[pool.main_lists :], 0.5, method="lower")
    is_background_unranked = is_set[pool.main_lists :].mean() > 0.5
    members = [np.flatnonzero(pool.categories == one) for one in range(pool.main_categories)]
    shallowest = [int(lists[shares[lists].argmin()]) for lists in members]
    wanted = _rounded_down(np.minimum(shares[shallowest], deepest))
    fewest = min(max(_FEWEST_CANDIDATES, 3 * len(members)), len(shares))
    slots = []
    for lists, model, share in zip(members, shallowest, wanted, strict=True):
        as_sets = bool(is_background_unranked or is_set[lists].any())
        shape = Shape(1.0 if share >= _AS_GOOD_AS_FULL and not as_sets else share, as_sets)
        shown = np.where(is_set, shares, np.minimum(shares, shape.share)).clip(1e-9)
        ratios = np.exp(np.abs(np.log(shown / shown[model])))
        ratios[is_set & (not as_sets)] = math.inf
        candidates = ratios <= max(_ALIKE, np.sort(ratios)[fewest - 1])
        slots.append(Slot(lists, shape, candidates, float(np.median(ratios[candidates]))))
    return slots


def draw_lists(categories: Indices, slots: list[Slot], count: int, rng: Generator) -> Indices:
    """The lists of each draw, as draws × slots. No draw holds two lists of one category.

    The main lists may be drawn too, which makes the test exact where the lists are alike in shape.
    """
    sizes, by_category = np.bincount(categories), np.argsort(categories, kind="stable")
    delegates = by_category[sizes.cumsum() - sizes + rng.integers(sizes, size=(count, len(sizes)))]
    alike = defaultdict(list)
    for k, slot in enumerate(slots):
        alike[slot.candidates.tobytes()].append(k)
    drawn, is_used = np.empty((count, len(slots)), np.intp), np.zeros(delegates.shape, bool)
    for group in alike.values():
        is_candidate = slots[group[0]].candidates[delegates]
        precedence = rng.random(delegates.shape) + ~is_candidate + 2 * is_used
        chosen = np.argsort(precedence, axis=1)[:, : len(group)]
        drawn[:, group] = np.take_along_axis(delegates, chosen, axis=1)
        np.put_along_axis(is_used, chosen, True, axis=1)
    return drawn


def _rounded_down(shares: Floats) -> list[float]:
    """The shares, with those that are alike set to the least of them."""
    floors, floor = {}, 0.0
    for share in sorted(shares.tolist()):
        floors[share] = floor = floor if share <= _ALIKE * floor else share
    return [floors[share] for share in shares.tolist()]
