"""Which test the pairs get, whether there are lists enough for it, and what is said of it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ranktool.answers.answer import Summary
from ranktool.commands.contrast.options import ContrastOptions
from ranktool.commands.shared.one_order import block_warnings, majority_warnings
from ranktool.engine.contrast.friedman import Friedman
from ranktool.engine.contrast.paired import lists_needed
from ranktool.engine.contrast.pairwise import MOST_SCALE_RATIO, PairTests, Test, scale_ratio
from ranktool.engine.majority import majorities, shortest_cycle
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, figure, quoted
from ranktool.rankings import Floats, Indices, Mask, Names, Rankings

TEST_NAMES: dict[Test, str] = {
    "wilcoxon": "Wilcoxon's signed-rank test",
    "sign": "the sign test",
    "nemenyi": "Nemenyi's test",
    "wald": "Wald's test of the ratings",
}

# Friedman's test at 5% rejects 6.9% of all the 6⁴ tables of four lists of three items.
_FEWEST_FOR_APPROXIMATIONS = 5


class Choice(NamedTuple):
    test: Test
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def choose_test(rankings: Rankings, keys: Floats | None, asked: Test | None) -> Choice:
    """The test that was asked for, or else the one that suits the scores."""
    if asked == "wald" or (asked is None and not rankings.is_complete):
        return Choice("wald")
    if asked == "nemenyi" and not rankings.is_complete:
        note = (
            "With missing cells there is no one critical difference. Each pair's mean ranks were "
            "compared over the lists that assessed both, with Holm's correction."
        )
        return Choice(asked, notes=(note,))
    if asked in ("sign", "nemenyi") or (asked is None and keys is None):
        return Choice(asked or "sign")
    if keys is None:
        warning = (
            "Not every list has scores, so Wilcoxon's test took the differences of rank. Those "
            f"depend on the other items in the lists; {as_typed(test='sign')} does not."
        )
        return Choice("wilcoxon", warnings=(warning,))
    if (mismatch := _mismatch(rankings, keys)) is None:
        note = Remark(
            "Wilcoxon's test takes a difference of scores to mean the same in every list.",
            f"If it does not, pass {as_typed(test='sign')}.",
        )
        return Choice("wilcoxon", notes=(note,))
    fact = f"The scores do not look comparable between the lists: {mismatch}."
    if asked:
        warning = (
            f"{fact} Wilcoxon's test then favours the lists of large numbers: prefer "
            f"{as_typed(test='sign')}."
        )
    else:
        warning = Remark(
            f"{fact} So the pairs got the sign test, which needs no common scale.",
            f"If there is one, pass {as_typed(test='wilcoxon')}.",
            topic="aside",
        )
    return Choice(asked or "sign", warnings=(warning,))


def _mismatch(rankings: Rankings, keys: Floats) -> str | None:
    if len(set(rankings.best or ())) > 1:
        return "they differ in which end is the top"
    if (ratio := scale_ratio(rankings, keys)) > MOST_SCALE_RATIO:
        return f"they are {figure(ratio)} times as large in some lists as in others"
    return None


def check_lists(
    rankings: Rankings, test: Test, options: ContrastOptions, counting: tuple[str, ...]
) -> None:
    """Refuse lists so few that the test could not tell even one pair apart.

    `counting` says why they count as fewer than were given, if they do.
    """
    lists, needed = len(rankings.lists), lists_needed(1, 1 - options.level)
    has_nemenyi = rankings.total > 2
    if test == "wald" or (test == "nemenyi" and has_nemenyi):
        needed, reason = _FEWEST_FOR_APPROXIMATIONS, "with fewer, the p-values are only rough"
    else:
        reason = (
            f"with fewer, even an item that beats another in every list may be lucky at "
            f"the {100 * (1 - options.level):.3g}% level"
        )
    if lists < needed:
        other = (
            f" {as_typed(test='nemenyi')} takes {_FEWEST_FOR_APPROXIMATIONS}."
            if has_nemenyi and lists >= _FEWEST_FOR_APPROXIMATIONS
            else ""
        )
        too_few = (
            f"There are {counted(lists, 'list')}, and {TEST_NAMES[test]} needs at least {needed}: "
            f"{reason}.{other} Add lists, or get intervals for the ranks from "
            f"{as_called('bootstrap')}."
        )
        raise InputError(" ".join([too_few, *counting]))


def lists_lacking(summary: Summary, pairs: PairTests) -> int | None:
    """How many lists it takes for any pair to differ, if there are fewer."""
    if summary["pairs_differing"]:
        return None
    if has_critical_difference(summary):  # which falls with the root of the number of lists
        excess = summary["critical_difference"] / (summary["items"] - 1)
        return math.ceil(summary["lists"] * excess**2) if excess > 1 else None
    if summary["test"] == "wald" or (summary["test"] == "nemenyi" and summary["items"] > 2):
        return None
    tested = int((pairs.wins + pairs.ties + pairs.losses > 0).sum())
    needed = lists_needed(max(tested, 1), 1 - summary["level"])
    return needed if (pairs.wins + pairs.losses).max() < needed else None


def remedy(summary: Summary, pairs: PairTests) -> str:
    """What to do where the lists are too few."""
    most, alpha = (pairs.wins + pairs.losses).max(), 1 - summary["level"]
    is_of_all_pairs = summary["test"] != "nemenyi" and "reference" not in summary
    counts = range(2, summary["items_contrasted"] if is_of_all_pairs else 0)
    possible = [count for count in counts if lists_needed(math.comb(count, 2), alpha) <= most]
    fewer = f"contrast fewer items with {as_typed(show=possible[-1])}, " if possible else ""
    return f"Add lists, {fewer}or get intervals for the ranks from {as_called('bootstrap')}."


def method(summary: Summary) -> str:
    if has_critical_difference(summary):
        return TEST_NAMES["nemenyi"]
    if summary["test"] == "nemenyi":
        name = TEST_NAMES["sign"] if summary["items"] == 2 else "the test of mean ranks"
    else:
        name = TEST_NAMES[summary["test"]]
    return name if summary["pairs"] == 1 else f"{name} with Holm's correction"


def overall_test(summary: Summary) -> str:
    name = "Friedman" if summary["overall_test"] == "friedman" else "Skillings–Mack"
    p_value = summary["p_value"]
    return f"{name} p {'< 1e-300' if p_value < 1e-300 else f'= {p_value:.2g}'}"


def has_critical_difference(summary: Summary) -> bool:
    is_of_all_pairs = summary["items"] > 2 and "reference" not in summary
    return bool(summary["test"] == "nemenyi" and summary["critical_difference"] and is_of_all_pairs)


def overall(summary: Summary) -> str:
    items, lists = counted(summary["items"], "item"), counted(summary["lists"], "list")
    figures = f"{overall_test(summary)}; Kendall's W = {summary['kendall_w']:.2g}"
    if summary["items_differ"]:
        return f"Over {lists}, the {items} are not all alike ({figures})."
    return f"Over {lists}, the {items} as a whole differ no more than chance might ({figures})."


def notes(summary: Summary) -> Iterator[str]:
    if (contrasted := summary["items_contrasted"]) < summary["items"]:
        correction = "all the" if has_critical_difference(summary) else "only their"
        yield (
            f"Only the first {contrasted} of {counted(summary['items'], 'item')} by mean rank were "
            f"contrasted ({as_typed('show')}), and the correction counts {correction} pairs. The "
            "same lists chose them, so their mean ranks are too good and too close together: the "
            "pairs' p-values tend to be too large, and say nothing of the other items."
        )
    if summary["test"] == "wald":
        yield (
            "Items are compared through their common rivals too, by their order within each list. A "
            "mean rank is that expected in a list of them all."
        )
    elif summary["overall_test"] != "friedman":
        yield (
            "Each pair was tested over the lists that assessed both. For the mean ranks, each "
            "list's ranks were stretched to span all the items."
        )


def warnings(summary: Summary, friedman: Friedman, pairs: PairTests, names: Names) -> Iterator[str]:
    unmet = np.flatnonzero(pairs.wins + pairs.ties + pairs.losses == 0)
    if len(unmet) and summary["test"] != "wald":
        a, b = names[pairs.a[unmet[0]]], names[pairs.b[unmet[0]]]
        yield Remark(
            f"No list assessed both items of {counted(len(unmet), 'pair')}, such as {quoted(a)} "
            f"and {quoted(b)}. Such a pair cannot be tested, so it counts as not differing.",
            topic="aside",
        )
    yield from block_warnings(friedman.components)
    if not friedman.converged:
        yield Remark(
            "The equations of the Skillings–Mack test were not solved to full precision, so the "
            "overall p-value may be too large. Go by the tests of the pairs, which do not use it.",
            topic="aside",
        )


def against_the_order(
    rankings: Rankings, rows: Indices, mean_ranks: Floats, pairs: PairTests, differ: Mask
) -> Iterator[str]:
    """Majorities and tests that favour the item of worse mean rank, and any cycle that they close."""
    items, names, keys = rankings.items, rankings.items[rows], np.full(len(rankings.items), np.nan)
    keys[rows] = mean_ranks
    found, differs = majorities(rankings, keys), differ[pairs.a, pairs.b]
    yield from majority_warnings(rankings, found)
    named = {(items[win.winner], items[win.loser]) for win in found.cycle}
    upsets = [
        (a, b)
        for a, b in np.column_stack([pairs.a, pairs.b])[differs & (pairs.lead < 0)].tolist()
        if (names[b], names[a]) not in named
    ]
    if not upsets:
        return
    a, b = upsets[0]
    text = (
        f"In {counted(len(upsets), 'pair')} the test goes against the order of the mean ranks, "
        f"which depends on the other items: {quoted(names[b])} beats {quoted(names[a])}."
    )
    beats = np.zeros((len(names), len(names)), bool)
    beats[pairs.a, pairs.b] = differs & (pairs.lead > 0)
    beats[pairs.b, pairs.a] = differs & (pairs.lead < 0)
    cycles = (shortest_cycle(beats, winner) for winner in sorted({b for _, b in upsets}))
    if not found.cycle and (cycle := next(filter(None, cycles), None)):
        chain = " beats ".join(quoted(names[item]) for item in [*cycle, cycle[0]])
        text += f" No order fits all the tests, as they form a cycle: {chain}."
    yield Remark(text, "Go by the column 'better'.", topic="order")
