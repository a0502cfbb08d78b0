"""What `groups` returns."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ranktool.answers import camps as answers
from ranktool.engine.groups.camps import Camps
from ranktool.engine.groups.search import Search
from ranktool.engine.groups.signals import division
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.rankings import Floats, Indices, Names
from ranktool.result import Result, Table, best_first


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GroupsResult(Result):
    answer: answers.Camps
    signal: Table
    items: Table
    evidence: Table

    def side_tables(self) -> Mapping[str, Table]:
        return {"signal": self.signal, "items": self.items, "evidence": self.evidence}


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


def items_table(items: Names, signals: Floats, errors: Floats) -> Table:
    """The items that divide the groups most clearly come first. One group gives no rows."""
    if len(signals) == 1:
        items, signals, errors = items[:0], np.empty((2, 0)), np.empty((2, 0))
    found = division(signals, errors)
    order = best_first(items, without_noise(-found.z)) if len(items) else np.arange(0)
    return {
        "item": items[order],
        "higher_in": found.higher[order] + 1,
        "lower_in": found.lower[order] + 1,
        "gap": found.gap[order],
        "z": found.z[order],
    }


def evidence_table(search: Search) -> Table:
    return {
        "groups": np.array([step.groups for step in search.steps]),
        "log_evidence": np.array([step.log_evidence for step in search.steps]).round(2),
        "flaw": np.array([step.flaw for step in search.steps], object),
    }
