"""The top of the consensus, cut where the false discovery rate is reached."""

from dataclasses import field
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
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

    question: ClassVar[str] = "How far down?"

    size: int
    rate: float = 0.1  # of false discoveries
    has_agreement: bool = True
    has_two_ends: bool = False
    directions: tuple[str, ...] = ()  # of its ends, if the lists are ranked by signed evidence
    lacks_an_end: bool = False  # both directions were sought, and the lists have one
    # For every item, in the order of the consensus:
    items: Names = field(default_factory=lambda: np.empty(0, object))
    q_values: Floats = field(default_factory=lambda: np.empty(0))
    is_low: Mask = field(default_factory=lambda: np.empty(0, bool))  # its q is that of the bottom

    @classmethod
    def of(
        cls,
        items: Names,
        evidence: Evidence,
        rate: float,
        *,
        has_agreement: bool,
        by_outcome: bool,
        direction: str | None,
    ) -> Self:
        """Lists that agree no more than chance would give have no shortlist at any rate."""
        by_end = evidence.q_values()
        q_values = by_end.min(axis=0) if has_agreement else np.ones(len(items))
        size = int((q_values <= rate).sum())
        return cls(
            reasons=[_BY_OUTCOME if by_outcome else _BY_LISTS] if size else [],
            size=size,
            rate=rate,
            has_agreement=has_agreement,
            has_two_ends=len(by_end) == 2,
            directions=_DIRECTIONS.get(direction, ())[: len(by_end)],
            items=items,
            q_values=q_values,
            is_low=by_end.argmin(axis=0) == 1,
        )

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(size=summary["fdr"]["items"]) if "fdr" in summary else None

    @property
    def ends(self) -> tuple[Indices, Indices]:
        """The rows that are on it: from the top down, and from the bottom up."""
        is_on = self.q_values <= self.rate
        return np.flatnonzero(is_on & ~self.is_low), np.flatnonzero(is_on & self.is_low)[::-1]

    @property
    def rows(self) -> Indices:
        return np.concatenate(self.ends)

    @property
    def sentence(self) -> str:
        if not self.lacks_an_end:
            return self._size_in_words
        moves = "falls" if self.directions == ("up",) else "rises"
        return (
            f"{self._size_in_words} There are no {moves} to rank: the lists have none, or were cut "
            "off before them."
        )

    @property
    def _size_in_words(self) -> str:
        terms = f"at a false discovery rate of {percent(self.rate)}"
        if not self.has_agreement:
            return "There is no shortlist, since no agreement is shown."
        if not self.size:
            return f"There is no shortlist: no top of the consensus holds {terms}."
        top, bottom = (self.items[rows] for rows in self.ends)
        if self.directions:
            counts = (
                counted(len(end), _MOVES[way])
                for end, way in zip((top, bottom), self.directions, strict=False)
            )
            leaders = "" if self.has_two_ends else f": {examples(top)}"
            return f"The shortlist has {joined(counts)}, {terms}{leaders}."
        if not self.has_two_ends:
            first = "item" if self.size == 1 else counted(self.size, "item")
            return f"The shortlist is the first {first} of the consensus, {terms}: {examples(top)}."
        return (
            f"The shortlist has {counted(len(top), 'item')} from the top of the consensus and "
            f"{len(bottom):,} from its bottom, {terms}."
        )

    @property
    def gist(self) -> str:
        return "there is a shortlist" if self.size else "there is no shortlist"
