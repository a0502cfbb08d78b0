"""Whether the lists, and which items, stand out from a background of unrelated lists.

Whatever sets the lists apart from the background counts as agreement. So where it does not fit
them, the answer does not credit their question.
"""

from collections.abc import Sequence
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import counted, examples
from ranktool.rankings import Indices
from ranktool.result import Table

RATE = 0.05  # of false discoveries among the specific items
_NAMED = 5
_MISFIT = "but that background does not fit them, so their question is not shown to be the cause"


class BeyondBackground(Answer):
    question: ClassVar[str] = "Do they agree more than unrelated lists?"

    lists: int  # of the background
    p_value: float
    is_significant: bool
    fits: bool

    @classmethod
    def of(cls, lists: int, p_value: float, level: float, *, fits: bool) -> Self:
        is_significant = p_value <= 1 - level + 1e-9
        return cls(lists=lists, p_value=p_value, is_significant=is_significant, fits=fits)

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if "p_background" not in summary:
            return None
        return cls(
            lists=summary["background_lists"],
            p_value=summary["p_background"],
            is_significant=summary["significant_background"],
            fits=not summary["background_in_doubt"],
        )

    @property
    def summary(self) -> dict[str, object]:
        return {
            "p_background": self.p_value,
            "significant_background": self.is_significant,
            "background_lists": self.lists,
            "background_in_doubt": not self.fits,
        }

    @property
    def sentence(self) -> str:
        drawn = (
            f"as many lists drawn from the background of {self.lists:,} (p = {self.p_value:.3g})"
        )
        if self.is_significant:
            return f"They agree more than {drawn}{'' if self.fits else f', {_MISFIT}'}."
        return (
            f"Unrelated lists could agree as much: yours are not shown to agree more than {drawn}."
        )

    @property
    def gist(self) -> str:
        return f"the lists {'' if self.is_significant else 'are not shown to '}beat the background"


class SpecificItems(Answer):
    question: ClassVar[str] = "Which items stand higher than they usually do?"

    items: Sequence[str] = ()  # the surest first
    count: int
    lists: int  # of the background
    fits: bool

    @classmethod
    def of(cls, table: Table, lists: int, *, fits: bool) -> Self:
        """From the table of `aggregate`."""
        items = [*table["item"][specific_rows(table)]]
        return cls(items=items, count=len(items), lists=lists, fits=fits)

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if "specific_items" not in summary:
            return None
        fits = not summary["background_in_doubt"]
        return cls(count=summary["specific_items"], lists=summary["background_lists"], fits=fits)

    @property
    def summary(self) -> dict[str, object]:
        return {
            "specific_items": self.count,
            "background_lists": self.lists,
            "background_in_doubt": not self.fits,
        }

    @property
    def sentence(self) -> str:
        count = counted(self.count, "item") if self.count else "no item"
        named = f": {examples(self.items, _NAMED)}" if self.items else ""
        misfit = f"; {_MISFIT}" if self.count and not self.fits else ""
        return (
            f"Against the background of {self.lists:,} lists, {count} stood higher than usual, at a "
            f"false discovery rate of {RATE:.0%}{named}{misfit}."
        )

    @property
    def gist(self) -> str:
        return f"{'some' if self.count else 'no'} items are shown to stand higher than usual"


def specific_rows(table: Table) -> Indices:
    """The rows of the items that stand higher than usual, the surest first."""
    rows = np.flatnonzero(table["q_background"] <= RATE)
    return rows[np.argsort(table["p_background"][rows], kind="stable")]
