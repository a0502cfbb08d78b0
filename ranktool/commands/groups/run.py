"""The search for camps; or, if the groups are known, their test."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ranktool.answers.answer import Summary
from ranktool.answers.groups import Camps
from ranktool.commands.groups.known import compare_known, items_table, signal_table, summary_of
from ranktool.commands.groups.known import run_on_pairs as run_on_pairs
from ranktool.commands.groups.options import GroupsOptions
from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.engine.distinct import distinct_lists
from ranktool.engine.groups.camps import Signals, find_camps, group_signals
from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP
from ranktool.engine.groups.excerpt import Excerpt
from ranktool.engine.groups.lists import places_of
from ranktool.engine.groups.search import MOST_GROUPS, Search
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, examples
from ranktool.rankings import Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of

_UPSIDE_DOWN = -0.8  # correlation
_MOST_SLIPS = 50  # lists; so many are not upside down by a slip


class GroupsResult(Result):
    answer: Camps


def run(data: Data, options: GroupsOptions, inputs: Inputs, replicator: Replicator) -> Result:
    given = inputs.rankings(data, options)
    check_separate_data(given, "A search for groups")
    if given.groups is not None:
        return compare_known(given, options, replicator)
    inputs.warnings += options.ignored(["permutations"], by="the search for camps")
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
    log_evidence = search.log_evidence.round(2)
    evidence = {
        "groups": np.arange(1, len(log_evidence) + 1),
        "log_evidence": log_evidence,
        "flaw": np.array(search.flaws, object),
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
        notes=tuple(_notes(camps.excerpt, len(names))),
        warnings=tuple(_warnings(rankings, summary, search, lists, fitted, options.groups)),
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


def _notes(part: Excerpt, lists: int) -> Iterator[str]:
    limits = []
    if (searched := int(part.counts.sum())) < lists:
        limits.append(f"{counted(searched, 'list')} drawn at random")
    if part.depth is not None:
        limits.append(f"the first {part.depth:,} places of each list")
    if part.share_of_items < 1:
        limits.append(f"a random {100 * part.share_of_items:.2g}% of the items")
    if limits:
        yield (
            f"To keep it quick, the search for groups used only {' and '.join(limits)}, and may "
            "miss a small or faint camp. The signals use all the data."
        )


def _warnings(
    rankings: Rankings,
    summary: Summary,
    search: Search,
    lists: Table,
    signals: Signals,
    wanted: int | None,
) -> Iterator[str]:
    if wanted is not None and wanted != search.supported:
        yield _overruled(summary, search, wanted)
    elif wanted is None and search.supported == MOST_GROUPS:
        yield Remark(
            f"The search ends at {MOST_GROUPS} groups, and there may be more.",
            f"Try {as_typed('groups')}.",
            topic="aside",
        )
    for copies in summary["near_copies"][:3]:
        yield Remark(
            f"{examples(copies)} are far closer than the other lists, and counted as one in the "
            "search for groups.",
            topic="lists",
        )
    if search.log_evidence[search.supported - 1] < search.gain_needed:
        yield Remark(
            "The lists are explained about as well by random orders, so one group is no sign of a "
            f"consensus. {as_called('null')} tests whether they agree at all.",
            topic="chance",
        )
    elif len(unexplained := sorted(lists["list"][lists["unexplained"]])) and summary["groups"] > 1:
        yield Remark(
            f"No group explains {counted(len(unexplained), 'list')} ({examples(unexplained)}) better "
            "than a random order does. The group given for such a list is only a guess.",
            topic="aside",
        )
    if not search.converged:
        yield Remark(
            "The search for groups stopped before its fits had converged, so the number of groups "
            "is in doubt.",
            f"{as_called('compare')} shows which lists are alike, without a model.",
        )
    if not signals.converged:
        yield Remark(
            "The fit of a group's signal had not converged, so its margins are rough.",
            topic="aside",
        )
    opposed = np.argwhere(np.triu(signals.values @ signals.values.T < _UPSIDE_DOWN))
    # Tops that share no item look reversed too, and so do the camps of a ballot.
    if len(opposed) and len(lists["list"]) <= _MOST_SLIPS and not rankings.below_cut.any():
        yield Remark(
            f"Group {opposed[0, 1] + 1} is nearly the reverse of group {opposed[0, 0] + 1}. Check "
            f"whether its lists are upside down.",
            f"{as_called('inspect')} shows their first items.",
        )


def _overruled(summary: Summary, search: Search, wanted: int) -> str:
    text = (
        f"The evidence supports {counted(search.supported, 'group')}, not the {wanted} of "
        f"{as_typed(groups=wanted)}."
    )
    if summary["groups"] < wanted:
        text += f" Only {summary['groups']} could be filled."
    if search.is_forced:
        text += " The split may be chance, and its probabilities are too high."
    return text
