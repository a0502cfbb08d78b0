"""What bootstrap says of the top k."""

import numpy as np

from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.rankings import Indices
from ranktool.result import Table

_NAMED = 3


def summary(table: Table, k: int, level: float) -> dict[str, object]:
    chances = table["top_k_chance"]
    values: dict[str, object] = {
        "top_k": k,
        "surely_in_top_k": int((chances >= level).sum()),
        "likeliest_in_top_k": {
            table["item"][row]: float(chances[row]) for row in _likeliest(table)
        },
    }
    if "may_be_top" in table:
        values["may_be_in_top_k"] = int(table["may_be_top"].sum())
    return values


def top(table: Table, k: int, level: float) -> str:
    """Which items are sure, or likeliest, to be in the top k."""
    items, chances, confidence = table["item"], table["top_k_chance"], f"{100 * level:g}%"
    place = "first" if k == 1 else f"in the top {k:,}"
    if len(sure := items[chances >= level]):
        text = f"The chance of being {place} is at least {confidence} for {examples(sure, _NAMED)}."
    else:
        likeliest = ", ".join(
            f"{quoted(items[row])} ({percent(chances[row], level)})" for row in _likeliest(table)
        )
        text = f"No item is {confidence} sure to be {place}; the likeliest are {likeliest}."
    if "may_be_top" in table:
        kept = table["may_be_top"]
        which = "every item" if kept.all() else f"only {counted(kept.sum(), 'item')}"
        text += (
            f"\nBy rank intervals that hold all at once with {confidence} confidence, {which} may "
            f"be {place}."
        )
    return text


def _likeliest(table: Table) -> Indices:
    rows = np.argsort(-table["top_k_chance"], kind="stable")[:_NAMED]
    return rows[table["top_k_chance"][rows] > 0]
