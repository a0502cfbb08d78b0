"""The top of the consensus, cut where the false discovery rate is reached."""

from dataclasses import replace
from typing import Self

import numpy as np

from ranktool.answers.answer import Answer
from ranktool.engine.shortlist.cut import Evidence
from ranktool.messages.wording import counted, examples, joined, percent
from ranktool.rankings import Floats, Indices, Mask, Names

_DIRECTIONS: dict[str | None, tuple[str, ...]] = {"up": ("up", "down"), "down": ("down", "up")}
_MOVES = {"up": "rise", "down": "fall"}
_BY_LISTS = (
    "An item is false if the lists put it no further out than a typical one. The rate holds for lists "
    "from separate data."
)
_BY_OUTCOME = "An item is false if it would score as high on a shuffled outcome."


class Shortlist(Answer):
    """With two ends, it is the top and the bottom of the consensus, at one rate."""

    question = "How far down?"

    ends: tuple[Indices, Indices]  # the rows that are on it: from the top down, and the bottom up
    has_two_ends: bool
    directions: tuple[str, ...]  # of its ends, if the lists are ranked by signed evidence
    # For every item, in the order of the consensus:
    items: Names
    q_values: Floats
    is_low: Mask  # its q is that of the bottom

    @classmethod
    def of(
        cls,
        items: Names,
        evidence: Evidence,
        rate: float,
        direction: str | None,
        has_agreement: bool,
        by_outcome: bool,
    ) -> Self:
        """Lists that agree no more than chance would give have no shortlist at any rate."""
        by_end = evidence.q_values()
        q_values = by_end.min(axis=0) if has_agreement else np.ones(len(items))
        is_on, is_low = q_values <= rate, by_end.argmin(axis=0) == 1
        ends = np.flatnonzero(is_on & ~is_low), np.flatnonzero(is_on & is_low)[::-1]
        directions = _DIRECTIONS.get(direction, ())[: len(by_end)]
        size = _size([items[rows] for rows in ends[: len(by_end)]], directions, rate)
        return cls(
            sentence=size
            if has_agreement
            else "There is no shortlist, since no agreement is shown.",
            reasons=[_BY_OUTCOME if by_outcome else _BY_LISTS] if is_on.any() else [],
            ends=ends,
            has_two_ends=len(by_end) == 2,
            directions=directions,
            items=items,
            q_values=q_values,
            is_low=is_low,
        )

    @property
    def rows(self) -> Indices:
        return np.concatenate(self.ends)

    @property
    def size(self) -> int:
        return len(self.rows)

    def lacking_an_end(self) -> Self:
        """Both directions were sought, and the lists have one."""
        moves = "falls" if self.directions == ("up",) else "rises"
        why = f"There are no {moves} to rank: the lists have none, or were cut off before them."
        return replace(self, sentence=f"{self.sentence} {why}")


def _size(ends: list[Names], directions: tuple[str, ...], rate: float) -> str:
    terms, top = f"at a false discovery rate of {percent(rate)}", ends[0]
    if not any(map(len, ends)):
        return f"There is no shortlist: no top of the consensus holds {terms}."
    if directions:
        counts = (counted(len(end), _MOVES[way]) for end, way in zip(ends, directions, strict=True))
        leaders = f": {examples(top)}" if len(ends) == 1 else ""
        return f"The shortlist has {joined(counts)}, {terms}{leaders}."
    if len(ends) == 1:
        first = "item" if len(top) == 1 else counted(len(top), "item")
        return f"The shortlist is the first {first} of the consensus, {terms}: {examples(top)}."
    return (
        f"The shortlist has {counted(len(top), 'item')} from the top of the consensus and "
        f"{len(ends[1]):,} from its bottom, {terms}."
    )
