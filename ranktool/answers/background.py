"""Whether the lists, and which items, stand out from a background of unrelated lists.

Whatever sets the lists apart from the background counts as agreement. So where it does not fit
them, the answer does not credit their question.
"""

from collections.abc import Sequence
from typing import Self

import numpy as np

from ranktool.answers.answer import Answer
from ranktool.messages.wording import counted, examples
from ranktool.rankings import Indices
from ranktool.result import Table

RATE = 0.05  # of false discoveries among the specific items
_NAMED = 5
_MISFIT = "but that background does not fit them, so their question is not shown to be the cause"


class BeyondBackground(Answer):
    question = "Do they agree more than unrelated lists?"

    @classmethod
    def of(cls, lists: int, p_value: float, level: float, *, fits: bool) -> Self:
        """`lists` counts those of the background."""
        drawn = f"as many lists drawn from the background of {lists:,} (p = {p_value:.3g})"
        if is_significant := p_value <= 1 - level + 1e-9:
            sentence = f"They agree more than {drawn}{'' if fits else f', {_MISFIT}'}."
        else:
            sentence = f"Unrelated lists could agree as much: yours are not shown to agree more than {drawn}."
        test = {"p_background": p_value, "significant_background": is_significant}
        return cls(sentence=sentence, summary=test | _of_background(lists, fits))


class SpecificItems(Answer):
    question = "Which items stand higher than they usually do?"

    items: Sequence[str]  # the surest first

    @classmethod
    def of(cls, table: Table, lists: int, *, fits: bool) -> Self:
        """From the table of `aggregate`."""
        items = [*table["item"][specific_rows(table)]]
        count = counted(len(items), "item") if items else "no item"
        named = f": {examples(items, _NAMED)}{'' if fits else f'; {_MISFIT}'}" if items else ""
        sentence = (
            f"Against the background of {lists:,} lists, {count} stood higher than usual, at a "
            f"false discovery rate of {RATE:.0%}{named}."
        )
        summary = {"specific_items": len(items), **_of_background(lists, fits)}
        return cls(sentence=sentence, summary=summary, items=items)


def _of_background(lists: int, fits: bool) -> dict[str, object]:
    return {"background_lists": lists, "background_in_doubt": not fits}


def specific_rows(table: Table) -> Indices:
    """The rows of the items that stand higher than usual, the surest first."""
    rows = np.flatnonzero(table["q_background"] <= RATE)
    return rows[np.argsort(table["p_background"][rows], kind="stable")]
