"""Which items are sure, or likeliest, to be in the top k."""

from typing import Self

import numpy as np

from ranktool.answers.answer import Answer
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.result import Table

_NAMED = 3


class TopK(Answer):
    question = "Which items are in the top k?"

    @classmethod
    def of(cls, table: Table, k: int, level: float) -> Self:
        """From the table of `bootstrap`."""
        items, chances, confidence = table["item"], table["top_k_chance"], f"{100 * level:g}%"
        rows, sure = np.argsort(-chances, kind="stable")[:_NAMED], items[chances >= level]
        likeliest = {items[row]: float(chances[row]) for row in rows if chances[row] > 0}
        summary = {"top_k": k, "surely_in_top_k": len(sure), "likeliest_in_top_k": likeliest}
        place, reasons = "first" if k == 1 else f"in the top {k:,}", []
        if len(sure):
            text = f"The chance of being {place} is at least {confidence} for {examples(sure, _NAMED)}."
        else:
            named = (f"{quoted(item)} ({percent(own, level)})" for item, own in likeliest.items())
            text = (
                f"No item is {confidence} sure to be {place}; the likeliest are {', '.join(named)}."
            )
        if (kept := table.get("may_be_top")) is not None:
            summary["may_be_in_top_k"] = int(kept.sum())
            which = "every item" if kept.all() else f"only {counted(kept.sum(), 'item')}"
            reasons.append(
                f"By rank intervals that hold all at once with {confidence} confidence, {which} may "
                f"be {place}."
            )
        return cls(sentence=text, reasons=reasons, summary=summary)
