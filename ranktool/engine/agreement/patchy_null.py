"""Shuffles of patchy lists, in batches: a list's positions are dealt among the items it assessed.

A deal puts each tie in one random order, which is the one fill that the observed curve also has.
"""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ranktool.engine.agreement import shuffle_kernels as kernels
from ranktool.engine.agreement.cells import cells_of
from ranktool.engine.agreement.definition import Ranks, stretched
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.agreement.shared_pairs import SharedPairs
from ranktool.engine.unseen import with_unseen
from ranktool.rankings import Floats, Rankings, run_starts


class PatchyShuffles:
    """Every assessed cell, list by list and from the top down. A shuffle changes only its holder."""

    def __init__(self, rankings: Rankings, recipe: Recipe) -> None:
        data = rankings.take(lists=np.argsort(rankings.extent, kind="stable"))
        first, last = with_unseen(data, data.unseen if (data.extent == data.total).any() else 0)
        cells = cells_of(replace(data, first=first.T, last=last.T, listed=data.extent))
        extent = data.extent[cells.lists]
        ranks = 1 + np.arange(len(extent)) - run_starts(cells.lists)

        self.recipe, self.shape = recipe, first.shape
        self.lists, self.holders = cells.lists, cells.items.astype(np.uint32)
        self.assessors = np.count_nonzero(first, axis=0)
        self.places = stretched(ranks, extent, data.total)
        self.depths = recipe.definition.held_depths(self.places)

        is_below_cut, never = cells.first > data.listed[cells.lists], data.total + 1
        ends = [np.where(is_below_cut, never, [cells.first, cells.last])]
        if recipe.definition.bottom:
            ends.append(extent + 1 - np.array([cells.last, cells.first]))
        self.pairs = [
            SharedPairs(replace(cells, first=top, last=bottom), recipe.depths)
            for top, bottom in ends
        ]

    def nulls(self, rng: Generator, draws: range) -> Floats:
        uniforms = rng.random((len(draws), len(self.holders)))
        return self.curves(kernels.shuffled_within(self.holders, self.lists, uniforms))

    def curves(self, holders: kernels.Items) -> Floats:
        """Sets × 2 × depths, from the holders of the cells as sets × cells."""
        pairs = sum(kernels.pair_counts(end, holders) for end in self.pairs)
        return np.stack([self.recipe.tested_curves(*self._totals(holders)), pairs], axis=1)

    def _totals(self, holders: kernels.Items) -> tuple[Floats, Ranks]:
        definition, (lists, items), sets = self.recipe.definition, self.shape, len(holders)
        if definition.measure == "sd" and definition.lists_to_enter(lists) == 1:
            found = kernels.entries_and_variances(holders, self.places, self.depths, self.assessors)
            return definition.totals(*found)
        places = np.full((lists, sets, items), np.nan)
        places[self.lists, np.arange(sets)[:, None], holders] = self.places
        return definition.patchy_curves(places)
