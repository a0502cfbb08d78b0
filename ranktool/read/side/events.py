"""A time, and whether it ended in the event."""

import numpy as np

from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import examples, quoted
from ranktool.rankings import Floats
from ranktool.read.cells.table import Column, Table

# How the event is usually written. Of two numbers it is the larger, as in R's Surv.
_EVENTS = {"yes", "y", "true", "t", "event", "dead", "death", "died", "deceased", "1:deceased"}
_CENSORED = {"no", "n", "false", "f", "censored", "alive", "living", "0:living"}


def signed_times(
    table: Table, time: Column, event: Column, rows: list[int], positive: str | None
) -> tuple[Floats, str]:
    """These rows' times, negative where censored; and the label of the event."""
    times = table.numbers(time).values[rows].astype(float)
    for row in np.flatnonzero(~(np.isfinite(times) & (times >= 0)))[:1]:
        raise table.error("a time must be 0 or more. Correct it.", rows[row], time)
    every = event.names()
    labels = [every[row].casefold() for row in rows]
    if event.is_numeric:
        labels = [f"{value:g}" for value in table.numbers(event).values[rows]]
    happened = _label_of_event(table, event, sorted({*labels}), positive)
    is_event = np.array(labels) == happened
    if is_event.sum() < 2:
        raise table.error(f"fewer than two rows are {quoted(happened)}, the event.", column=event)
    return np.where(is_event, times, -times), happened


def _label_of_event(table: Table, event: Column, levels: list[str], positive: str | None) -> str:
    if positive is not None:
        return positive.casefold()
    if levels in (["0", "1"], ["1", "2"], ["1"]):
        return levels[-1]
    meant = [one for one in levels if one in _EVENTS] or [
        one for one in levels if one not in _CENSORED
    ]
    if len(meant) == 1 and len(levels) <= 2:
        return meant[0]
    raise table.error(
        f"it is unclear which of {examples(levels, 5)} is the event. Name it with "
        f"{as_typed('positive')}; all the others count as censored.",
        column=event,
    )
