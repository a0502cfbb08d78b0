"""Which items hold their place over lists that come from one data set."""

from collections.abc import Sequence
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.result import Table

_STABLE = 0.8  # of the lists; Meinshausen and Bühlmann (2010) suggest 0.6 to 0.9
_NAMED = 3


def same_data_caveat() -> str:
    return (
        "The lists come from one data set, so they would agree even on noise. To tell signal from "
        f"noise, run {as_called('report')} on the raw data, with {as_typed('outcome')}."
    )


class Stability(Answer):
    question: ClassVar[str] = "Which items are stable?"

    count: int
    items: Sequence[str] = ()  # the most often first
    shares: Sequence[float] = ()
    place: str = ""  # where they are, in so many lists

    @classmethod
    def of(cls, table: Table, top: int) -> Self:
        """From the table of `bootstrap`: by selection if the lists select, and else by their tops."""
        do_select = table["selected"].mean() < _STABLE
        shares = table["selected" if do_select else "top_k_chance"]
        order = np.argsort(-shares, kind="stable")
        count = int((shares >= _STABLE).sum())
        rows = order[: max(count, _NAMED)]
        place = "selected" if do_select else "first" if top == 1 else f"in the top {top:,}"
        return cls(count=count, items=[*table["item"][rows]], shares=[*shares[rows]], place=place)

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(count=summary["stable_items"]) if "stable_items" in summary else None

    @property
    def sentence(self) -> str:
        often = f"{self.place} in at least {_STABLE:.0%} of the lists"
        if self.count:
            verb = "is" if self.count == 1 else "are"
            return f"{counted(self.count, 'item')} {verb} {often}: {examples(self.items[: self.count])}."
        pairs = zip(self.items, self.shares, strict=True)
        nearest = ", ".join(f"{quoted(item)} ({percent(share, _STABLE)})" for item, share in pairs)
        return f"No item is {often}; the nearest are {nearest}."

    @property
    def gist(self) -> str:
        return f"{'some' if self.count else 'no'} items are stable"
