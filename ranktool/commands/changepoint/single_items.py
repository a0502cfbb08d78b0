"""The items that are reproducible one by one, whatever their depth."""

import numpy as np

from ranktool.engine.aggregate.significance import q_values
from ranktool.rankings import Floats, Names
from ranktool.result import Table, best_first

_NAMED = 3
# With fewer items than this, RRA is not suggested: it is meant to pick a few out of many.
FEWEST_ITEMS_TO_SCREEN = 100


def p_value_table(items: Names, entries: Floats, p_values: Floats, others: Floats) -> Table:
    """Every item that enters, the smallest p first. The q-values are over these and the `others`."""
    rows = np.flatnonzero(~np.isnan(p_values))
    rows = rows[best_first(items[rows], p_values[rows], entries[rows])]
    return {
        "item": items[rows],
        "entry_depth": entries[rows],
        "p_value": p_values[rows],
        "q_value": q_values(np.append(p_values[rows], others), len(rows) + len(others))[
            : len(rows)
        ],
    }


def single_item_summary(table: Table, rate: float) -> dict[str, object]:
    passing = table["item"][table["q_value"] <= rate]
    return {"rate": rate, "items_one_by_one": len(passing), "best_items": passing[:_NAMED].tolist()}
