"""What `groups` returns."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.answers import camps as answers
from ranktool.engine.groups.camps import Camps, division
from ranktool.engine.groups.search import Search
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.rankings import Floats, Indices, Names
from ranktool.result import Result, Table, best_first


class GroupsResult(Result):
    answer: answers.Camps


def lists_table(names: Names, of_list: Indices, camps: Camps) -> Table:
    """A row for each list, by group and the surest first. `of_list` has each name's column in `camps`."""
    groups = camps.probabilities.argmax(axis=0)[of_list] + 1
    probabilities = camps.probabilities.max(axis=0)[of_list]
    order = best_first(names, groups.astype(float), -probabilities.round(9))
    columns = {
        "list": names,
        "group": groups,
        "probability": probabilities,
        "unexplained": camps.is_unexplained[of_list],
    }
    return {name: column[order] for name, column in columns.items()}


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
    return {name: column[order] for name, column in {**columns, "z": z, **tests}.items()}


def evidence_table(search: Search) -> Table:
    return {
        "groups": np.array([step.groups for step in search.steps]),
        "log_evidence": np.array([step.log_evidence for step in search.steps]).round(2),
        "flaw": np.array([step.flaw for step in search.steps], object),
    }
