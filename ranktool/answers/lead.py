"""Who leads. A lead is clear if the 95% interval for the item's rank holds first place alone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from ranktool.answers.answer import Answer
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
    question = "Which item is first, and how surely?"

    first: Sequence[str]  # several, where they tie
    is_clear: bool | None  # None for a method that has no errors
    rivals: Sequence[str]  # the others whose intervals reach first place
    if_they_agree: str  # the sentence, unless the order may be chance

    @classmethod
    def of_sorted(
        cls,
        items: Names,
        values: Floats | Positions,
        is_clear: bool | None = None,
        rivals: Sequence[str] = (),
    ) -> Self:
        """The lead in a table that is in order. Items with equal `values` tie."""
        first = [*items[: max(np.count_nonzero(values == values[0]), 1)]]
        said = _sentence(first, [*items[len(first) :][:_NAMED]], is_clear, rivals)
        return cls(
            sentence=said,
            summary={"best": first[0], "clear_lead": is_clear},
            first=first,
            is_clear=is_clear,
            rivals=rivals,
            if_they_agree=said,
        )

    @classmethod
    def of(cls, items: Names, scores: Floats, winners: Indices, *, is_linked: bool = True) -> Self:
        """`winners` has the row of the item that is first in each draw of the errors.

        Unless all the items are linked by lists or games, some were never compared with the first.
        """
        tail = draws_in_a_tail(len(winners), _LEVEL)
        wins, is_first = np.bincount(winners, minlength=len(items)), scores == scores.max()
        rows = np.flatnonzero(~is_first & (wins >= tail))
        rivals = [*items[rows[np.argsort(-scores[rows], kind="stable")]]]
        is_clear = bool(is_linked and is_first.sum() == 1 and wins[~is_first].sum() < tail)
        order = best_first(items, -scores)
        return cls.of_sorted(items[order], scores[order], is_clear, rivals)

    def given_agreement(self, is_shown: bool) -> Self:
        doubt = f"{comes_first(self.first[0])}, but the order may be pure chance."
        is_doubted = not is_shown and len(self.first) == 1
        return replace(self, sentence=doubt if is_doubted else self.if_they_agree)


def comes_first(item: str) -> str:
    return f"{quoted(item)} comes first"


def _sentence(
    leaders: Sequence[str], next_ones: Sequence[str], is_clear: bool | None, rivals: Sequence[str]
) -> str:
    if len(leaders) > 1:
        return f"{examples(leaders) if next_ones else 'All the items'} tie for first place."
    first = comes_first(leaders[0])
    then = f"; then {joined(map(quoted, next_ones))}" if next_ones else ""
    if is_clear is None:
        return f"{first}{then}."
    if is_clear:
        return f"{first}, clearly ahead of the rest{then}."
    if not rivals:
        return f"{first}, but not surely{then}."
    who = joined(map(quoted, rivals), "or") if len(rivals) <= _NAMED else examples(rivals, _NAMED)
    return f"{first}, but not surely: {who} could be first too."
