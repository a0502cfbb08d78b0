"""Signed evidence: the strength of an item's score, with the sign of its effect."""

import re
from collections.abc import Sequence

import numpy as np

from ranktool.errors import InputError
from ranktool.options.reading import InputOptions
from ranktool.rankings import Floats, Rankings, sort_keys, tie_intervals
from ranktool.read.listing import Listing
from ranktool.read.numbers import Numbers
from ranktool.read.remarks import Remarks
from ranktool.spelling import as_typed
from ranktool.wording import quoted

_RATIO = re.compile(r"or|hr|rr|fc|(?!.*log).*(ratio|foldchange|foldenrichment)")
_PAST_DOUBLES = 324  # -log10 of the smallest double, rounded up
# The top that is searched for opposite signs: a tenth of the list, within these bounds.
_SHALLOWEST, _DEEPEST = 10, 200
# Unrelated effects are opposite half of the time, and studies that agree almost never.
_OFTEN, _FEWEST_OPPOSITE = 1 / 3, 3
_MOST_LISTS = 2000  # every pair of lists is compared


def effect_signs(heading: str, effects: Floats) -> Floats:
    """+1 for a rise and -1 for a fall. A ratio, such as an odds ratio, turns at 1."""
    is_ratio = _RATIO.fullmatch(heading) and not (effects < 0).any()
    return np.asarray(np.sign(effects - (1.0 if is_ratio else 0.0)))


def signed_evidence(listing: Listing, signs: Floats) -> Floats:
    return signs * strength(listing)


def strength(listing: Listing) -> Floats:
    """Sizes that grow towards the list's top: -log10 of p-values, and else the scores' own."""
    values = listing.numbers.values.astype(float)
    known = ~np.isnan(values)
    if listing.best == "abs" or (listing.best == "high" and not (values < 0).any()):
        return np.abs(values)
    if listing.best == "low" and not (values > 0).any() and (values < 0).any():
        return -values  # log p
    places = np.full(len(values), np.nan)
    places[known] = known.sum() + 1 - tie_intervals(listing.keys[known])[0]
    if listing.best != "low" or ((values < 0) | (values > 1)).any():
        return places
    is_tiny = values < np.finfo(float).tiny
    beyond = _PAST_DOUBLES + places - places[is_tiny].min(initial=len(values))
    return np.where(is_tiny, beyond, -np.log10(np.where(is_tiny, 1, values)))


def are_signed(listings: Sequence[Listing]) -> bool:
    """Whether every list has signs: from its effects, or as scores that lie on both sides of 0."""
    bare = [listing for listing in listings if listing.evidence is None]
    if any(listing.kind != "scores" for listing in bare):
        return False
    two_sided = [_has_both_signs(listing.numbers.values) for listing in bare]
    could_be = (has or listing.best != "low" for has, listing in zip(two_sided, bare, strict=True))
    return not bare or (any(two_sided) and all(could_be))


def point(listing: Listing, options: InputOptions) -> None:
    """Rank a list by its signed evidence, with the end that `direction` names on top."""
    values = listing.numbers.values
    if listing.evidence is None:
        if listing.kind != "scores" or not ((values < 0).any() or listing.best != "low"):
            raise unsigned(listing)
        listing.evidence, listing.best = values.astype(float), "abs"
    way = 1 if options.direction == "up" else -1
    if options.cutoff is not None:
        passes = sort_keys(values, listing.best) <= sort_keys(
            np.array([options.cutoff]), listing.best
        )
        listing.passes_cutoff = passes & (way * listing.evidence > 0)
    listing.numbers, listing.kind = Numbers(listing.evidence), "scores"
    listing.best = "high" if way > 0 else "low"


def unsigned(listing: Listing) -> InputError:
    return InputError(
        f"{listing.source}: {as_typed('direction')} needs the sign of each item's effect, and "
        f"none is known. Name the column that has it with {as_typed('effect_column')}."
    )


def warn_of_opposite_signs(
    rankings: Rankings, listings: Sequence[Listing], remarks: Remarks
) -> None:
    """Lists ranked without regard to sign agree perfectly even when their effects are opposite."""
    blind = [
        j
        for j, listing in enumerate(listings)
        if listing.evidence is not None or listing.best == "abs"
    ][:_MOST_LISTS]
    if rankings.signed_evidence is None or len(blind) < 2:
        return
    depths = np.minimum(np.clip(rankings.extent // 10, _SHALLOWEST, _DEEPEST), rankings.listed)
    on_top = ((rankings.first > 0) & (rankings.first <= depths))[:, blind]
    rows = np.flatnonzero(on_top.sum(axis=1) > 1)
    signs = np.nan_to_num(np.sign(rankings.signed_evidence[rows][:, blind])) * on_top[rows]
    shared = np.abs(signs).T @ np.abs(signs)
    opposite = (shared - signs.T @ signs) / 2
    opposite[opposite < _OFTEN * shared] = 0
    a, b = np.unravel_index(opposite.argmax(), opposite.shape)
    if opposite[a, b] >= min(_FEWEST_OPPOSITE, len(rankings.first)):
        remarks.warn(
            f"Lists {quoted(rankings.lists[blind[a]])} and {quoted(rankings.lists[blind[b]])} "
            f"share {shared[a, b]:,.0f} top items, but {opposite[a, b]:,.0f} of them move in "
            f"opposite directions, which this ranking counts as agreement. Pass "
            f"{as_typed(direction='up')} or {as_typed(direction='down')} to rank by signed evidence."
        )


def _has_both_signs(values: Floats) -> bool:
    return bool((values < 0).any() and (values > 0).any())
