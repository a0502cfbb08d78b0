"""Who leads. A lead is clear if the 95% interval for the item's rank holds first place alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.engine.percentiles import draws_in_a_tail
from ranktool.messages.wording import examples, joined, quoted
from ranktool.rankings import Floats, Indices, Names, Positions
from ranktool.result import best_first

SCOPE = (
    "The intervals are about what the lists say. They leave out any error that all the lists share, "
    "as predictions of a measurement may."
)
_LEVEL, _NAMED = 0.95, 2


class Lead(Answer):
    question: ClassVar[str] = "Which item is first, and how surely?"

    first: Sequence[str]  # several, where they tie
    next_ones: Sequence[str] = ()
    is_clear: bool | None = None  # None for a method that has no errors
    rivals: Sequence[str] = ()  # the others whose intervals reach first place
    may_be_chance: bool = False  # the lists were not shown to agree

    @classmethod
    def by_order(cls, items: Names, scores: Floats) -> Self:
        """The lead by scores alone, the highest first."""
        order = best_first(items, -scores)
        return cls.of_sorted(items[order], scores[order])

    @classmethod
    def of_sorted(cls, items: Names, values: Floats | Positions) -> Self:
        """The same for a table that is in order. Items with equal `values` tie."""
        count = max(np.count_nonzero(values == values[0]), 1)
        return cls(first=[*items[:count]], next_ones=[*items[count:][:_NAMED]])

    @classmethod
    def of(cls, items: Names, scores: Floats, winners: Indices, *, is_linked: bool = True) -> Self:
        """`winners` has the row of the item that is first in each draw of the errors.

        Unless all the items are linked by lists or games, some were never compared with the first.
        """
        plain, tail = cls.by_order(items, scores), draws_in_a_tail(len(winners), _LEVEL)
        wins, is_first = np.bincount(winners, minlength=len(items)), scores == scores.max()
        rivals = np.flatnonzero(~is_first & (wins >= tail))
        return replace(
            plain,
            is_clear=bool(is_linked and is_first.sum() == 1 and wins[~is_first].sum() < tail),
            rivals=[*items[rivals[np.argsort(-scores[rivals], kind="stable")]]],
        )

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if not isinstance(best := summary.get("best"), str):
            return None
        return cls(first=[best], is_clear=summary.get("clear_lead"))

    @property
    def summary(self) -> dict[str, object]:
        return {"best": self.first[0], "clear_lead": self.is_clear}

    @property
    def sentence(self) -> str:
        if len(self.first) > 1:
            who = examples(self.first) if self.next_ones else "All the items"
            return f"{who} tie for first place."
        first = f"{quoted(self.first[0])} comes first"
        then = f"; then {joined(map(quoted, self.next_ones))}" if self.next_ones else ""
        if self.may_be_chance:
            return f"{first}, but the order may be pure chance."
        if self.is_clear is None:
            return f"{first}{then}."
        if self.is_clear:
            return f"{first}, clearly ahead of the rest{then}."
        if not self.rivals:
            return f"{first}, but not surely{then}."
        is_few = len(self.rivals) <= _NAMED
        rivals = joined(map(quoted, self.rivals), "or") if is_few else examples(self.rivals, _NAMED)
        return f"{first}, but not surely: {rivals} could be first too."

    @property
    def gist(self) -> str:
        if self.is_clear is False:
            return "no item is clearly first"
        return f"{quoted(self.first[0])} comes first"
