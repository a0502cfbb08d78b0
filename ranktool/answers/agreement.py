"""Whether the lists agree more than chance would give, or than a background of unrelated lists.

Whatever sets the lists apart from the background counts as agreement. So where it does not fit
them, the answer does not credit their question.
"""

from collections.abc import Iterator, Sequence
from typing import Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.answers.stability import same_data_caveat
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import by_chance, counted, examples, figure, percent
from ranktool.rankings import Indices
from ranktool.result import Table

# Cohen's (1988) small and medium correlation. docs/methods/background.md sets real lists beside them.
_MODERATE, _STRONG = 0.1, 0.3
VERY_TOP = 10
_CHANCE = {
    "random lists": "chance would give",
    "permuted outcome": "the same rankers do on a shuffled outcome",
}
RATE = 0.05  # of false discoveries among the specific items
_ITEMS_NAMED = 5
_MISFIT = "but that background does not fit them, so their question is not shown to be the cause"


class Agreement(Answer):
    question = "Do the lists agree more than chance?"

    is_significant: bool = False
    is_untested: bool = False  # the lists share their data, and no outcome was shuffled
    details: Sequence[str] = ()  # where in the lists the agreement shows

    @classmethod
    def of(cls, summary: Summary, permutations: int, level: float) -> Self:
        """From the summary of `null`."""
        alpha, chance = 1 - level + 1e-9, _CHANCE[summary["null"]]
        if "same_data" in summary:
            return cls(sentence=same_data_caveat(), reasons=[_overlap(summary)], is_untested=True)
        if "opposed" in summary:
            which = f"Some may be opposed, or upside down. {as_called('compare')} shows which."
            sentence = "The lists disagree: they differ more than random lists would."
            return cls(sentence=sentence, reasons=[which])
        if not summary["significant_any"]:
            p = f"p = {summary['p_any']:.3g}"
            sentence = f"There is no evidence that the lists agree more than {chance} ({p})."
            return cls(sentence=sentence, reasons=[*_why_not(summary, alpha)])
        return cls(
            sentence=f"Agreement is {summary['strength_grade']}: {_size(summary)}.",
            reasons=[*_why(summary, chance, permutations)],
            is_significant=True,
            details=[*_where(summary, alpha)],
        )


def grade_of(strength: float) -> str:
    return "slight" if strength < _MODERATE else "moderate" if strength < _STRONG else "strong"


def _size(summary: Summary) -> str:
    """Such as "two lists share 40% of their top 100 beyond chance"."""
    share, depth = summary["strength"], summary["strength_depth"]
    top = "their items" if depth is None else f"their {_top(summary, depth)}"
    top = "their first places" if depth == 1 and "ends" not in summary else top
    if share < 0.0005:
        size = f"it shows only in some of the lists, or lower down than {top}"
    else:
        nearest = min(_MODERATE, _STRONG, key=lambda bound: abs(bound - share))
        size = f"two lists share {percent(share, nearest)} of {top} beyond chance"
    if share < _MODERATE and (summary["strength_top_10"] or 0) >= _STRONG:
        return (
            f"{size}, but {percent(summary['strength_top_10'])} of their {_top(summary, VERY_TOP)}"
        )
    return size


def _overlap(summary: Summary) -> str:
    """The strength, with no word of chance."""
    depth = summary["strength_depth"]
    top = "items" if depth is None else _top(summary, depth)
    return (
        f"Two lists' overlap in their {top} is {summary['strength']:.2f} on average, where random "
        "lists have 0 and identical ones 1."
    )


def _top(summary: Summary, depth: int) -> str:
    return f"top {'and bottom ' * ('ends' in summary)}{depth:,}"


def _why(summary: Summary, chance: str, permutations: int) -> Iterator[str]:
    p, shuffles = summary["p_any"], counted(permutations, "shuffle")
    smallest = ", the smallest possible" if p < 1.5 / (permutations + 1) else ""
    yield f"The lists agree more than {chance} (p = {p:.3g}{smallest} with {shuffles})."
    if "p_beyond_noise" in summary:
        yield (
            "Some items are far out in every list, at either end. So chance here is what one "
            "list's top shares with another's bottom."
        )
    is_untested = summary["null"] == "random lists" and "p_background" not in summary
    if summary["strength_grade"] == "slight" and is_untested:
        yield (
            "Slight agreement is common among unrelated lists, because some items rank high "
            f"everywhere; {as_typed('background')} tests yours against lists about other questions."
        )


def _why_not(summary: Summary, alpha: float) -> Iterator[str]:
    if summary.get("p_beyond_noise", 0) > alpha:
        yield (
            "Some items are merely noisy: they are far out in every list, at either end. One "
            "list's top is not shown to share more with another's top than with its bottom."
        )
    elif min(summary["p_global"], summary["p_shared"]) <= alpha:
        yield (
            "It is a close call: that p allows for trying two measures, and by themselves the "
            f"agreement curve has p = {summary['p_global']:.3g} and the shared items "
            f"p = {summary['p_shared']:.3g}."
        )


def _where(summary: Summary, alpha: float) -> Iterator[str]:
    if summary["shown_by"] == "sra":
        yield _closer(summary)
        yield _shared(summary) if summary["p_shared"] <= alpha else ""
        return
    yield _shared(summary)
    if summary["p_global"] <= alpha:
        yield "Over all the lists, ranks are only a little closer."
    else:
        yield (
            "The agreement is partial: items top some of the lists together, but over all the "
            f"lists their ranks are not shown to be closer (p = {summary['p_global']:.3g})."
        )


def _closer(summary: Summary) -> str:
    first, last = summary["first_depth_outside"], summary["last_depth_outside"]
    if first is None:
        return ""
    where = f"At depth {first:,}" if first == last else f"At depths between {first:,} and {last:,}"
    if first < last == summary["items"]:
        where = f"From depth {first:,} on"
    shuffled = (
        "shuffled lists" if summary["null"] == "random lists" else "those of a shuffled outcome"
    )
    return f"{where}, the lists are closer than {shuffled} would be."


def _shared(summary: Summary) -> str:
    shared, expected = summary["shared_pairs"], summary["shared_expected"]
    top = f"In their {_top(summary, summary['shared_depth'])}"
    if expected < 1:  # a ratio would hide how few items it rests on
        items = counted(shared, "item")
        return (
            f"{top}, pairs of lists share {items} in all, against {by_chance(expected)} by chance."
        )
    ratio = shared / expected
    more = (
        f"{percent(ratio - 1)} more items than"
        if ratio < 2
        else f"{figure(ratio)} times as many items as"
    )
    return f"{top}, two lists share {more} chance would give."


class BeyondBackground(Answer):
    question = "Do they agree more than unrelated lists?"

    @classmethod
    def of(cls, lists: int, p_value: float, level: float, *, fits: bool) -> Self:
        """`lists` counts those of the background."""
        drawn = f"as many lists drawn from the background of {lists:,} (p = {p_value:.3g})"
        if is_significant := p_value <= 1 - level + 1e-9:
            sentence = f"They agree more than {drawn}{'' if fits else f', {_MISFIT}'}."
        else:
            sentence = f"Unrelated lists could agree as much: yours are not shown to agree more than {drawn}."
        test = {"p_background": p_value, "significant_background": is_significant}
        return cls(sentence=sentence, summary=test | _of_background(lists, fits))


class SpecificItems(Answer):
    question = "Which items stand higher than they usually do?"

    items: Sequence[str]  # the surest first

    @classmethod
    def of(cls, table: Table, lists: int, *, fits: bool) -> Self:
        """From the table of `aggregate`."""
        items = [*table["item"][specific_rows(table)]]
        count = counted(len(items), "item") if items else "no item"
        named = (
            f": {examples(items, _ITEMS_NAMED)}{'' if fits else f'; {_MISFIT}'}" if items else ""
        )
        sentence = (
            f"Against the background of {lists:,} lists, {count} stood higher than usual, at a "
            f"false discovery rate of {RATE:.0%}{named}."
        )
        summary = {"specific_items": len(items), **_of_background(lists, fits)}
        return cls(sentence=sentence, summary=summary, items=items)


def _of_background(lists: int, fits: bool) -> dict[str, object]:
    return {"background_lists": lists, "background_in_doubt": not fits}


def specific_rows(table: Table) -> Indices:
    """The rows of the items that stand higher than usual, the surest first."""
    rows = np.flatnonzero(table["q_background"] <= RATE)
    return rows[np.argsort(table["p_background"][rows], kind="stable")]
