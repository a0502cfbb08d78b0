"""`groups` where the groups are given, and the tables that camps have too."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.answers.groups import LEVEL, KnownGroups, Unit
from ranktool.commands.groups.options import GroupsOptions
from ranktool.commands.shared.pairs.fitting import Fitted
from ranktool.commands.shared.pairs.ratings import refusal, shape_note, whole
from ranktool.engine.canonical import canonical
from ranktool.engine.groups.camps import division
from ranktool.engine.groups.known import Difference, Shuffling, compare_groups
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.engine.ratings.known import compare_games
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.pairs import Pairs
from ranktool.rankings import Floats, Indices, Names, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of

_DIVIDING_ITEMS = 10  # in the summary


class KnownResult(Result):
    may_be_empty = ("signal.signal", "signal.se", "signal.rank")  # where a group lacks an item

    answer: KnownGroups


def compare_known(given: Rankings, options: GroupsOptions, replicator: Replicator) -> KnownResult:
    has_group = np.array([bool(group) for group in given.groups or ()])
    names = np.array(sorted({group for group in given.groups or () if group}), object)
    _check_two_groups(names)
    rankings = canonical(given.take(lists=np.flatnonzero(has_group)))
    groups = np.searchsorted(names, np.array(rankings.groups, object))
    units, labels = _units(rankings, groups, names)
    found, shuffling = compare_groups(rankings, units, labels, options.permutations, replicator)
    lists = np.array(rankings.lists, object)
    order = best_first(lists, groups.astype(float))
    columns = {
        "list": lists[order],
        "group": names[groups[order]],
        "probability": np.ones(len(order)),
        "unexplained": np.zeros(len(order), bool),
    }
    warnings = options.ignored(["groups"], by=as_typed("known"))
    if len(left_out := np.array(given.lists, object)[~has_group]):
        lost = counted(len(left_out), "list")
        warnings.append(f"Left out {lost} with no group: {examples(left_out)}.")
    sizes = dict(zip(names, np.bincount(groups).tolist(), strict=True))
    notes = _notes(rankings, shuffling, len(labels))
    result = _known_result(columns, rankings.items, sizes, found, "list")
    return replace(result, notes=tuple(notes), warnings=tuple(warnings))


def _known_result(
    columns: Table, items: Names, sizes: Mapping[str, float], found: Difference, unit: Unit
) -> KnownResult:
    """`sizes` counts the lists, or the games, of each group."""
    names = np.array(list(sizes), object)
    rows = np.flatnonzero(~np.isnan(found.item_p_values))
    if not len(rows):
        raise InputError("No item was assessed by two of the groups, so they cannot be compared.")
    p_and_q = {"p_value": found.item_p_values[rows], "q_value": found.item_q_values[rows]}
    tests = items_table(items[rows], found.means[:, rows], found.errors[:, rows], names, p_and_q)
    signal = signal_table(items, found.means, found.errors)
    answer = KnownGroups.of(sizes, unit, found.p_value, found.smallest_p, tests)
    summary = summary_of(signal, [*sizes.values()], answer.differing) | {
        "names": names.tolist(),
        "p_value": found.p_value,
        "smallest_p_value": found.smallest_p,
        "significant": found.p_value <= LEVEL,
        "items_differing": len(answer.differing),
    }
    return KnownResult(
        columns=columns,
        summary=summary,
        finding=answer.finding,
        others={"signal": {**signal, "group": names[signal["group"] - 1]}, "items": tests},
        answer=answer,
    )


def _check_two_groups(names: Names) -> None:
    if len(names) < 2:
        raise InputError(
            f"{as_typed('known')} needs two groups or more, but there is "
            f"{f'only {quoted(names[0])}' if len(names) else 'none'}. Name another column."
        )


def _units(rankings: Rankings, groups: Indices, names: Names) -> tuple[Indices, Indices]:
    """For each list the number of its category, and for each category its group."""
    numbers: dict[str, int] = {}
    categories = rankings.categories or rankings.lists
    units = np.array([numbers.setdefault(category, len(numbers)) for category in categories])
    labels = groups[np.unique(units, return_index=True)[1]]
    for j in np.flatnonzero(labels[units] != groups)[:1]:
        raise InputError(
            f"The category {quoted(categories[j])} has lists in the groups "
            f"{quoted(names[labels[units[j]]])} and {quoted(names[groups[j]])}. Lists of a category "
            "are shuffled together, so each must lie in one group. Split it, or leave the "
            "categories out."
        )
    if len(labels) == len(names):
        raise InputError(
            f"By {as_typed('known')}, each of the {len(names):,} groups ({examples(names)}) is a "
            "single list or category, so nothing shows how independent lists vary within one. Add "
            "lists, or name a column with fewer values; put numbers, such as ages, into bands."
        )
    return units, labels


def _notes(rankings: Rankings, found: Shuffling, units: int) -> Iterator[str]:
    ways = f"in all {found.shuffles:,} ways" if found.is_exact else f"{found.shuffles - 1:,} times"
    what = "lists" if units == len(rankings.lists) else f"{units:,} categories"
    yield f"The groups' labels were shuffled among the {what} {ways}."
    if (rankings.listed > np.round(found.shown * rankings.extent)).any():
        yield (
            f"Each list was cut to its top {percent(found.shown)}, as the shortest group typically "
            "shows, so that the lengths of the lists make no difference."
        )


def run_on_pairs(given: Pairs, options: GroupsOptions, replicator: Replicator) -> KnownResult:
    """Do known groups of games give other ratings?"""
    if "known" not in given.labels:
        raise refusal("groups")
    rows = given.parted("known")
    _check_two_groups(np.array([name for name in rows if name], object))
    pairs = given.take(np.sort(np.concatenate([own for name, own in rows.items() if name])))
    codes, names = pairs.labels["known"]
    games = whole(np.bincount(codes, pairs.games))
    overall = Fitted(pairs, options)
    found = compare_games(overall.fit, options.permutations, replicator)
    left_out = given.games[rows.get("", [])].sum()
    warnings = [f"Left out {counted(left_out, 'game')} with no group."] if left_out else []
    columns = {"group": np.array(names, object), "games": games}
    sizes = dict(zip(names, games.tolist(), strict=True))
    result = _known_result(columns, pairs.items, sizes, found, "game")
    return replace(
        result, notes=(shape_note(pairs),), warnings=(*warnings, *overall.covariate_warnings)
    )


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
