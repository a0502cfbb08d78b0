"""The results of `contrast` in words."""

import math
from collections.abc import Iterator

import numpy as np

from ranktool.answers.answer import Summary
from ranktool.commands.contrast.choice import TEST_NAMES
from ranktool.commands.shared.one_order import block_warnings, worded
from ranktool.engine.contrast.friedman import Friedman
from ranktool.engine.contrast.paired import lists_needed
from ranktool.engine.contrast.pairwise import PairTests
from ranktool.engine.majority import Majorities, shortest_cycle
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, quoted
from ranktool.rankings import Mask, Names, Rankings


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


def warnings(
    rankings: Rankings,
    summary: Summary,
    friedman: Friedman,
    pairs: PairTests,
    names: Names,
    differ: Mask,
    majorities: Majorities,
) -> Iterator[str]:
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
    yield from worded(rankings, majorities)
    differs = differ[pairs.a, pairs.b]
    yield from _against_the_order(pairs, names, differs, majorities, rankings.items)


def _against_the_order(
    pairs: PairTests, names: Names, differs: Mask, majorities: Majorities, items: Names
) -> Iterator[str]:
    """The pairs whose test favours the item of worse mean rank, and any cycle that they close."""
    named = {(items[win.winner], items[win.loser]) for win in majorities.cycle}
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
    if not majorities.cycle and (cycle := next(filter(None, cycles), None)):
        chain = " beats ".join(quoted(names[item]) for item in [*cycle, cycle[0]])
        text += f" No order fits all the tests, as they form a cycle: {chain}."
    yield Remark(text, "Go by the column 'better'.", topic="order")
