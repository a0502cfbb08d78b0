"""The lists and their background as one table of normal scores, over the items that both assessed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from ranktool.engine.normal_scores import normal_scores
from ranktool.rankings import Floats, Indices, Mask, Rankings

Scores = NDArray[np.float32]  # lists × items; single precision halves a large background's memory

# Two lists are one if they correlate so closely. With few places, they must have one name too.
_SAME_LIST, _SURELY_NO_CHANCE = 0.99, 20


@dataclass(frozen=True, kw_only=True)
class Pool:
    """The main lists come first, and then those of the background."""

    scores: Scores  # higher is nearer the top; NaN where not assessed
    main_lists: int
    categories: Indices  # for each list: 0, 1, 2… with those of the main lists first
    rows: Indices  # for each item, its row in the main `Rankings`; −1 if they do not name it
    is_named: Mask  # for each item, whether the background names it
    is_whole: bool  # false if it lacks the items that no list names
    left_out: tuple[str, ...]  # background lists that are main lists, or of a main list's category

    @property
    def main_categories(self) -> int:
        return int(self.categories[: self.main_lists].max()) + 1

    @property
    def background_categories(self) -> int:
        return int(self.categories.max()) + 1 - self.main_categories

    @property
    def weights(self) -> Scores:
        """For each list, its share of its category."""
        return (1 / np.bincount(self.categories)[self.categories]).astype(np.float32)


def pool_of(main: Rankings, background: Rankings) -> Pool:
    """The pool, without the background's copies of main lists or its lists that order nothing."""
    rows, background_rows = _common_items(main, background)
    lists = len(main.lists)
    scores = np.empty((lists + len(background.lists), len(rows)), np.float32)
    _fill(scores[:lists], main, rows)
    _fill(scores[lists:], background, background_rows)
    own, theirs = _categories(main, "main"), _categories(background, "background")
    is_left_out = _are_copies(scores[:lists], scores[lists:], main.lists, background.lists)
    is_left_out |= np.isin(theirs, own)
    is_kept = np.append(np.ones(lists, bool), ~is_left_out & (places_of(scores[lists:]) > 0))
    numbers: dict[str, int] = {}
    labels = np.append(own, theirs)[is_kept]
    scores = scores if is_kept.all() else scores[is_kept]
    is_common = ~np.isnan(scores[:lists]).all(axis=0) & ~np.isnan(scores[lists:]).all(axis=0)
    is_named = np.append(background.ranked[:, is_kept[lists:]].any(axis=1), False)[background_rows]
    return Pool(
        scores=scores if is_common.all() else np.ascontiguousarray(scores[:, is_common]),
        main_lists=lists,
        categories=np.array([numbers.setdefault(label, len(numbers)) for label in labels]),
        rows=rows[is_common],
        is_named=is_named[is_common],
        is_whole=not _is_open(background) or not _is_open(main),
        left_out=tuple(np.array(background.lists, object)[is_left_out]),
    )


def places_of(scores: Scores) -> Indices:
    """For each list, how many items stand above its lowest tie."""
    lowest = np.fmin.reduce(scores, axis=1, keepdims=True, initial=np.inf)
    return np.asarray(np.count_nonzero(scores > lowest, axis=1))


def shares_of(scores: Scores) -> Floats:
    """The same, as a share of the items that the list assessed."""
    return np.asarray(
        places_of(scores) / np.maximum(np.count_nonzero(~np.isnan(scores), axis=1), 1)
    )


def are_sets(scores: Scores) -> Mask:
    """For each list, whether all that it names is one tie."""
    highest = np.fmax.reduce(scores, axis=1, keepdims=True)
    return np.asarray(np.count_nonzero(scores == highest, axis=1) == places_of(scores))


def coarsened(scores: Scores, share: float, *, as_sets: bool) -> Scores:
    """The scores with 0 for gaps, when each list shows only that share of its items.

    A tie stays whole, so an unranked list keeps its size. Each list's mean stays at 0.
    """
    if share >= 1 and not as_sets:
        return np.where(np.isnan(scores), np.float32(0), scores)
    lowest, highest = (end.reduce(scores, axis=1, keepdims=True) for end in (np.fmin, np.fmax))
    is_shown = (scores >= np.minimum(np.float32(-ndtri(share)), highest)) & (scores > lowest)
    is_below = ~is_shown & ~np.isnan(scores)
    shown = np.where(is_shown, np.float32(1) if as_sets else scores, np.float32(0))
    below = np.maximum(np.count_nonzero(is_below, axis=1, keepdims=True), 1).astype(np.float32)
    shown -= is_below * (shown.sum(axis=1, keepdims=True) / below)
    return shown


def _common_items(main: Rankings, background: Rankings) -> tuple[Indices, Indices]:
    """Each item's row on either side, or −1, in the order of the names."""
    own, theirs = (
        {name: row for row, name in enumerate(side.items)} for side in (main, background)
    )
    names = own.keys() & theirs.keys()
    for side, other in (main, theirs), (background, own):
        if _is_open(side):
            names |= other.keys()
    ordered = sorted(names)
    return (
        np.array([own.get(name, -1) for name in ordered], np.intp),
        np.array([theirs.get(name, -1) for name in ordered], np.intp),
    )


def _is_open(rankings: Rankings) -> bool:
    """Whether the lists are cut short, so that an item which none names lies below their cuts."""
    return rankings.unseen > 0 or not rankings.total_known


def _fill(scores: Scores, rankings: Rankings, rows: Indices) -> None:
    for j, unseen in enumerate(rankings.unseen_cells[0]):
        scores[j] = normal_scores(np.append(rankings.first[:, j], unseen)[rows])


def _categories(rankings: Rankings, side: str) -> list[str]:
    """A list that is a category of its own shares none with a namesake on the other side."""
    categories = rankings.categories or rankings.lists
    sizes = dict(zip(*np.unique(categories, return_counts=True), strict=True))
    return [
        f"{side} {name}" if category == name and sizes[category] == 1 else f"category {category}"
        for name, category in zip(rankings.lists, categories, strict=True)
    ]


def _are_copies(
    main: Scores, background: Scores, names: tuple[str, ...], background_names: tuple[str, ...]
) -> Mask:
    """For each background list, whether it is a main list, however either was cut."""
    is_copy, places = np.zeros(len(background), bool), places_of(background)
    stems = np.array([name.rpartition(":")[2] for name in background_names])
    plain = np.nan_to_num(background)
    likeness = np.nan_to_num(main) @ plain.T / np.maximum(np.linalg.norm(plain, axis=1), 1e-9)
    for own, name, closeness in zip(main, names, likeness, strict=True):
        is_namesake = stems == name.rpartition(":")[2]
        is_long = np.minimum(places, places_of(own[None])) >= _SURELY_NO_CHANCE
        # The likeliest first. Once one is no copy, those that are less alike are none either.
        for candidates in is_namesake, is_long:
            for j in np.flatnonzero(candidates)[np.argsort(-closeness[candidates])]:
                if _likeness(own, background[j], is_namesake=is_namesake[j]) < _SAME_LIST:
                    break
                is_copy[j] = True
    return is_copy


def _likeness(one: Scores, other: Scores, *, is_namesake: bool) -> float:
    """Their correlation when cut alike. A set cannot be cut, so its namesake need only lie in it."""
    pair = np.array([one, other])[:, ~np.isnan(one + other)]
    if not places_of(pair).all():
        return 0.0
    lowest, places = pair.min(axis=1, keepdims=True), places_of(pair).min()
    floors = np.sort(pair, axis=1)[:, -places, None]
    tops = (pair >= floors) & (pair > lowest)
    if is_namesake and are_sets(pair).any():
        return float(tops.all(axis=0).sum() / places)
    ranks = np.array(
        [np.searchsorted(np.sort(row[top]), row) + 1 for row, top in zip(pair, tops, strict=True)]
    )
    return float(np.corrcoef(tops if are_sets(pair).any() else ranks * tops)[0, 1])
