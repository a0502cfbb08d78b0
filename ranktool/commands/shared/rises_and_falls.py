"""Lists with effects, ranked from the surest rise to the surest fall."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ranktool.engine.shortlist.confirmation import Confirmation, confirmation
from ranktool.rankings import Rankings, numbered
from ranktool.read.line_up.signs import Direction, directions_of
from ranktool.replicates import Replicator


class Signed(NamedTuple):
    rankings: Rankings  # if the lists are cut, with a row for each item that none names
    directions: tuple[Direction, ...]  # of its top and, if that counts too, of its bottom


def signed(rankings: Rankings) -> Signed | None:
    """None for lists with no effects. An end that the lists lack, as if cut off, is left out."""
    if not rankings.has_effects or not (directions := directions_of(rankings)):
        return None
    if len(directions) == 1 or (rankings.listed == rankings.extent).all():
        return Signed(rankings.directed(directions[0]), directions)

    # What is not among a table's hits neither rose nor fell, and so ties in the middle.
    assert rankings.signed_evidence is not None
    unnamed = np.where(rankings.extent == rankings.total, 0, np.nan)
    named = np.where(rankings.below_cut, 0, rankings.signed_evidence)
    evidence = np.vstack([named, np.tile(unnamed, (rankings.unseen, 1))])
    items = [*rankings.items, *numbered("unnamed item ", rankings.unseen)]
    whole = replace(
        Rankings.from_keys(-evidence, items=items, lists=rankings.lists),
        signed_evidence=evidence,
        has_effects=True,
        categories=rankings.categories,
        groups=rankings.groups,
        share_data=rankings.share_data,
        are_independent=rankings.are_independent,
    )
    return Signed(whole, directions)


def confirmation_of(
    rankings: Rankings, direction: str | None, replicator: Replicator
) -> Confirmation:
    """By the signs of the effects, if the lists have them and `direction` allows."""
    rng = replicator.generator("turned lists")
    is_one_end = direction in ("up", "down") and (rankings.listed < rankings.extent).any()
    if direction == "any" or is_one_end or not (found := signed(rankings)):
        return confirmation(rankings, None, 1, rng)
    lists, directions = found
    assert lists.signed_evidence is not None
    way = 1 if directions[0] == "up" else -1
    return confirmation(lists, way * lists.signed_evidence, len(directions), rng)
