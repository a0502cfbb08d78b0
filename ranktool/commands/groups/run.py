"""The search for camps; or, if the groups are known, their test."""

from dataclasses import replace

import numpy as np

from ranktool.answers.groups import Camps
from ranktool.commands.groups import findings
from ranktool.commands.groups.known import (
    KnownResult,
    check_two_groups,
    compare_known,
    known_result,
)
from ranktool.commands.groups.options import GroupsOptions
from ranktool.commands.groups.tables import items_table, signal_table, summary_of
from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.commands.shared.pairs.fitting import fitted
from ranktool.commands.shared.pairs.ratings import refusal, shape_note, whole
from ranktool.engine.distinct import distinct_lists
from ranktool.engine.groups.camps import find_camps, group_signals
from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP
from ranktool.engine.groups.lists import places_of
from ranktool.engine.ratings.known import compare_games
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted
from ranktool.pairs import Pairs
from ranktool.rankings import Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of


class GroupsResult(Result):
    answer: Camps


def run(data: Data, options: GroupsOptions, inputs: Inputs, replicator: Replicator) -> Result:
    given = inputs.rankings(data, options)
    check_separate_data(given, "A search for groups")
    if given.groups is not None:
        return compare_known(given, options, replicator)
    inputs.warnings += options.ignored(["permutations"], by="the search for camps")
    return _camps(given, options, replicator)


def _camps(given: Rankings, options: GroupsOptions, replicator: Replicator) -> GroupsResult:
    _check_size(given, options.groups)
    # By name, which settles the order of lists that their content cannot tell apart.
    by_name = np.argsort(np.array(given.lists, object), kind="stable")
    given = replace(given, categories=None).take(lists=by_name)
    distinct = distinct_lists(given)
    rankings, counts = distinct.rankings, distinct.counts
    camps = find_camps(rankings, counts, options.groups, replicator)
    fitted = group_signals(rankings, counts, camps.probabilities)
    signals, errors = fitted.values, fitted.errors

    names = np.array(given.lists, object)
    groups = camps.probabilities.argmax(axis=0)[distinct.of_list] + 1
    probabilities = camps.probabilities.max(axis=0)[distinct.of_list]
    columns: Table = {
        "list": names,
        "group": groups,
        "probability": probabilities,
        "unexplained": camps.is_unexplained[distinct.of_list],
    }
    lists = rows_of(columns, best_first(names, groups.astype(float), -probabilities.round(9)))
    signal = signal_table(rankings.items, signals, errors)
    items = items_table(rankings.items, signals, errors, np.arange(1, len(signals) + 1), {})
    search = camps.search
    log_evidence = np.array([step.log_evidence for step in search.steps]).round(2)
    evidence = {
        "groups": np.array([step.groups for step in search.steps]),
        "log_evidence": log_evidence,
        "flaw": np.array([step.flaw for step in search.steps], object),
    }
    original = camps.original[distinct.of_list]
    correlations = (signals @ signals.T)[np.triu_indices(len(signals), 1)]
    summary = summary_of(signal, np.bincount(groups)[1:].tolist(), items["item"]) | {
        "groups_supported": search.supported,
        "correlation": float(correlations.max()) if len(correlations) else None,
        "log_bayes_factor": round(float(log_evidence[search.supported - 1] - log_evidence[0]), 2),
        "gain_needed": search.gain_needed,
        "mean_probability": float(lists["probability"].mean()),
        "unexplained_lists": int(lists["unexplained"].sum()),
        "near_copies": sorted(
            sorted(names[original == j]) for j in np.unique(original[original >= 0])
        ),
    }
    answer = Camps.of(summary, search, lists, items)
    return GroupsResult(
        columns=lists,
        summary=summary,
        finding=answer.finding,
        answer=answer,
        notes=tuple(findings.notes(camps, len(names))),
        warnings=tuple(findings.warnings(rankings, summary, search, lists, fitted, options.groups)),
        others={"signal": signal, "items": items, "evidence": evidence},
    )


def _check_size(rankings: Rankings, wanted: int | None) -> None:
    places = places_of(rankings)
    lists = int((places > 0).sum())
    which = "" if lists == len(places) else " that order anything"
    if wanted is None and lists < 2 * FEWEST_IN_A_CAMP:
        raise InputError(
            f"There are {counted(lists, 'list')}{which}, and at least {2 * FEWEST_IN_A_CAMP} are "
            f"needed to look for camps: a camp takes {FEWEST_IN_A_CAMP}, as fewer cannot be told "
            f"from poor lists or copies. {as_called('compare')} shows which lists are alike."
        )
    if wanted is not None and lists < 2 * wanted:
        raise InputError(
            f"{as_typed(groups=wanted)} needs at least {2 * wanted} lists, two for each group, and "
            f"there are {lists:,}{which}. Ask for fewer groups."
        )
    if wanted != 1 and places.max() < 2:
        raise InputError(
            "No list says more than which one item is first or last, and any split of such votes "
            "looks the same as one consensus. To look for camps, the lists must rank at least 2 "
            "items out of at least 3."
        )


def run_on_pairs(given: Pairs, options: GroupsOptions, replicator: Replicator) -> KnownResult:
    """Do known groups of games give other ratings?"""
    if "known" not in given.labels:
        raise refusal("groups")
    rows = given.parted("known")
    check_two_groups(np.array([name for name in rows if name], object))
    pairs = given.take(np.sort(np.concatenate([own for name, own in rows.items() if name])))
    codes, names = pairs.labels["known"]
    games = whole(np.bincount(codes, pairs.games))
    overall = fitted(pairs, options)
    found = compare_games(overall.fit, options.permutations, replicator)
    warnings = overall.warnings
    if "" in rows:
        warnings = [
            f"Left out {counted(given.games[rows['']].sum(), 'game')} with no group.",
            *warnings,
        ]
    columns = {"group": np.array(names, object), "games": games}
    sizes = dict(zip(names, games.tolist(), strict=True))
    result = known_result(columns, pairs.items, sizes, found, "game")
    return replace(result, notes=(shape_note(pairs),), warnings=tuple(warnings))
