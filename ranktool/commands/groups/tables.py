"""The tables and the summary that camps and known groups have alike."""

from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.engine.groups.camps import division
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.rankings import Floats, Names
from ranktool.result import Table, best_first, rows_of

_DIVIDING_ITEMS = 10  # in the summary


def signal_table(items: Names, signals: Floats, errors: Floats) -> Table:
    keys = without_noise(-signals)
    groups = np.repeat(np.arange(len(signals)), len(items))
    rows = np.concatenate([best_first(items, own) for own in keys])
    return {
        "group": groups + 1,
        "item": items[rows],
        "rank": np.array([ranks_of(own) for own in keys])[groups, rows],
        "signal": signals[groups, rows],
        "se": errors[groups, rows],
    }


def items_table(
    items: Names, signals: Floats, errors: Floats, groups: NDArray[Any], tests: Table
) -> Table:
    """The two groups that are most clearly apart on each item, and the columns of any `tests`.

    The surest difference comes first. One group gives no rows.
    """
    if len(signals) == 1:
        items, signals, errors = items[:0], np.empty((2, 0)), np.empty((2, 0))
    higher, lower, gap, z = division(signals, errors)
    columns = {"item": items, "higher_in": groups[higher], "lower_in": groups[lower], "gap": gap}
    keys = [tests["p_value"]] if tests else []
    order = best_first(items, *keys, without_noise(-z)) if len(items) else np.arange(0)
    return rows_of({**columns, "z": z, **tests}, order)


def summary_of(signal: Table, sizes: list[float], dividing: Iterable[str]) -> dict[str, Any]:
    """`dividing` has the items on which the groups differ, the surest first."""
    best = signal["item"][:: len(signal["item"]) // len(sizes)].tolist()
    leaders = [*islice(dividing, _DIVIDING_ITEMS)]
    return {"groups": len(sizes), "sizes": sizes, "best": best, "dividing_items": leaders}
