"""Which items hold their place over lists that come from one data set."""

from itertools import islice
from typing import Self

import numpy as np

from ranktool.answers.answer import Answer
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
    question = "Which items are stable?"

    @classmethod
    def of(cls, table: Table, top: int) -> Self:
        """From the table of `bootstrap`: by selection if the lists select, and else by their tops."""
        do_select = table["selected"].mean() < _STABLE
        shares = table["selected" if do_select else "top_k_chance"]
        order = np.argsort(-shares, kind="stable")
        count = int((shares >= _STABLE).sum())
        place = "selected" if do_select else "first" if top == 1 else f"in the top {top:,}"
        often = f"{place} in at least {_STABLE:.0%} of the lists"
        if count:
            stable, verb = examples(table["item"][order[:count]]), "is" if count == 1 else "are"
            sentence = f"{counted(count, 'item')} {verb} {often}: {stable}."
        else:
            nearest = (f"{quoted(table['item'][j])} ({percent(shares[j], _STABLE)})" for j in order)
            sentence = f"No item is {often}; the nearest are {', '.join(islice(nearest, _NAMED))}."
        return cls(sentence=sentence, summary={"stable_items": count})
