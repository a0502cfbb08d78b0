"""What null and aggregate do alike with a background: check it, compare, and say what is doubtful."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, figure, percent
from ranktool.rankings import Rankings
from ranktool.replicates import Replicator

if TYPE_CHECKING:
    from ranktool.engine.background.comparison import Comparison
    from ranktool.engine.background.pool import Pool

# docs/validation/background.md has the power of small backgrounds, and which misfits are seen.
_FEWEST_LISTS, _ENOUGH_LISTS, _FEWEST_ITEMS = 5, 20, 10
_LEAST_SHARE_KNOWN, _TOP_CHECKED = 0.5, 100
_LEAST_RESEMBLANCE, _WIDEST_DEPTH_RATIO = 0.7, 2


class Background:
    """How the `main` lists compare with the `others`."""

    def __init__(
        self, main: Rankings, others: Rankings, replicator: Replicator, draws: int
    ) -> None:
        from ranktool.engine.background.comparison import compare_with_background  # loads numba

        pool = checked_pool(main, others)
        self.comparison = compare_with_background(pool, replicator, draws)
        self.lists = len(pool.scores) - pool.main_lists
        self.rows = pool.rows  # for each item that was compared, its row in the main lists, or −1
        self.is_named = pool.is_named  # for each of those, whether the background names it
        self.notes = tuple(_notes(pool))
        self.warnings = self.misfits = tuple(_misfits(main, pool, self.comparison))
        if pool.background_categories < _enough(pool):
            self.warnings += (
                f"The background has only {_size(pool)}. That is too few to know what is usual, so "
                f"real agreement can be missed. Use {_enough(pool):,} or more.",
            )


def checked_pool(main: Rankings, others: Rankings) -> Pool:
    """The pool, or an `InputError` if no test could be made of it."""
    check_separate_data(main, "The test against a background")
    from ranktool.engine.background.pool import pool_of  # loads SciPy

    if len(set(main.categories or main.lists)) < 2:
        raise InputError(
            "Your lists are all of one category, so they count as one list, and one list cannot "
            f"agree with itself against {as_typed('background')}. Give lists of two categories."
        )
    if (shared := len({*main.items} & {*others.items})) < min(_FEWEST_ITEMS, len(main.items)):
        raise InputError(
            f"The background shares {counted(shared, 'item')} with your lists. Yours are named "
            f"like {examples(main.items[:2])}, and its own like {examples(others.items[:2])}. "
            "Name the items alike on both sides, or use another background."
        )
    pool = pool_of(main, others)
    if pool.background_categories < (needed := max(_FEWEST_LISTS, pool.main_categories)):
        but_yours = ", once your own are left out" if pool.left_out else ""
        raise InputError(
            f"The background is too small: it has {_size(pool)}{but_yours}. It needs at least "
            f"{needed:,}, and {_enough(pool):,} or more to be of much use."
        )
    return pool


def _enough(pool: Pool) -> int:
    return max(_ENOUGH_LISTS, 2 * pool.main_categories)


def _size(pool: Pool) -> str:
    return _lists_that_count(len(pool.scores) - pool.main_lists, pool.background_categories)


def _lists_that_count(lists: int, categories: int) -> str:
    counting = f", which by their categories count as {categories:,}" if categories < lists else ""
    return counted(lists, "list") + counting


def _notes(pool: Pool) -> Iterator[str]:
    if pool.left_out:
        yield (
            f"Left out of the background, as your own lists or of their categories: "
            f"{examples(pool.left_out)}."
        )
    yield (
        f"Your {_lists_that_count(pool.main_lists, pool.main_categories)} were set against a "
        f"background of {_size(pool)}, over {counted(len(pool.rows), 'item')}."
    )


def _misfits(main: Rankings, pool: Pool, comparison: Comparison) -> Iterator[str]:
    """How the background differs from the lists in more than their question."""
    is_top = (main.ranked & (main.first <= _TOP_CHECKED)).any(axis=1)
    is_known = np.isin(np.flatnonzero(is_top), pool.rows[pool.is_named])
    if is_known.mean() < _LEAST_SHARE_KNOWN:
        yield (
            f"The background names only {percent(is_known.mean())} of the items at the top of your "
            f"lists; it lacks {examples(main.items[is_top][~is_known])}. Check that the names "
            "match, or use a larger background."
        )
    own, drawn = comparison.resemblance[0], comparison.resemblance[1:]
    # Three standard errors of the mean of those correlations, among lists in random order.
    by_chance = 3 * math.sqrt(2 / pool.scores.size)
    # Without the items that no list names, they come out too low to be judged so.
    if pool.is_whole and drawn.mean() < by_chance:
        yield (
            "The background's lists have no usual order in common, so they are no harder to beat "
            "than shuffled ones. Check that they are of the same kind as yours."
        )
    elif own < _LEAST_RESEMBLANCE * drawn.mean() and own <= np.quantile(drawn, 0.01):
        yield (
            f"Your lists do not resemble the background: they follow its usual order with a "
            f"correlation of {own:z.2f}, and lists drawn from it with {drawn.mean():.2f}. Use a "
            "background of the same species, tissue and method."
        )
    if comparison.depth_ratio > _WIDEST_DEPTH_RATIO:
        ratio = comparison.depth_ratio
        differ = "is unranked" if math.isinf(ratio) else f"differs {figure(ratio)}-fold in length"
        yield (
            f"Too few of the background's lists are like yours: a typical one {differ}. Add lists "
            "that are about as long as yours."
        )
