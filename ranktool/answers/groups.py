"""Whether the lists fall into camps, and whether groups that the user named rank differently."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP
from ranktool.engine.groups.search import Search
from ranktool.messages.wording import counted, examples, figure, joined, quoted
from ranktool.result import Table

_CLEAR_Z, _SURE = 2, 0.9
_NAMED = 3
LEVEL = 0.05  # of the verdict, and the false discovery rate of the items
_GROUPS_NAMED, _ITEMS_NAMED = 4, 3

Unit = Literal["list", "game"]  # what the groups are made of


class Camps(Answer):
    question = "Do the lists fall into camps?"

    are_several: bool

    @classmethod
    def of(cls, summary: Summary, search: Search, lists: Table, items: Table) -> Self:
        """From the summary of `groups`, and its tables of the lists and of the items."""
        who, count = f"The {len(lists['list']):,} lists", summary["groups"]
        if count == 1:
            sentence = f"{who} form one group."
            return cls(sentence=sentence, reasons=[*_why_one(search)], are_several=False)
        groups = (
            f"group {group} has {size:,} ({examples(lists['list'][lists['group'] == group])})"
            for group, size in enumerate(summary["sizes"], 1)
        )
        verb = "fall into" if count == search.supported else "were split into"
        sentence = f"{who} {verb} {count} groups: {'; '.join(groups)}."
        return cls(sentence=sentence, reasons=[*_portraits(summary, items)], are_several=True)


def _why_one(search: Search) -> Iterator[str]:
    if search.supported > 1 or len(search.flaws) < 2:
        return
    gain, flaw = search.log_evidence[1] - search.log_evidence[0], search.flaws[1]
    if flaw == "small":
        yield f"No {FEWEST_IN_A_CAMP} or more of them clearly share an order of their own."
    elif flaw == "alike":
        yield "Two groups would not clearly differ in their order of the items."
    elif gain <= 0:
        yield "Two groups would explain them less well."
    else:
        yield (
            f"Two would explain them better, but not by enough (a log Bayes factor of "
            f"{figure(gain)}, where {figure(search.gain_needed)} is needed)."
        )


def _portraits(summary: Summary, items: Table) -> Iterator[str]:
    count = summary["groups"]
    yield from (_portrait(group, items) for group in range(1, count + 1))
    at_most = "up to " if count > 2 else ""
    yield f"The groups' signals correlate at {at_most}{summary['correlation']:z.2f}."
    if summary["mean_probability"] < _SURE:
        yield (
            "The groups overlap: on average a list is in its group with probability "
            f"{summary['mean_probability']:.2f}."
        )


def _portrait(group: int, items: Table) -> str:
    """The items on which the group differs most, and from which other groups."""
    for way, other_way in ("higher", "lower"), ("lower", "higher"):
        is_own = (items["z"] > _CLEAR_Z) & (items[f"{way}_in"] == group)
        names, others = items["item"][is_own][:_NAMED], items[f"{other_way}_in"][is_own][:_NAMED]
        if len(names):
            comparisons = (
                f"{examples(names[others == other])} {way} than group {other} does"
                for other in dict.fromkeys(others)
            )
            return f"Group {group} puts {joined(comparisons)}."
    return f"Group {group} stands out on no single item."


class KnownGroups(Answer):
    question = "Do the groups rank the items differently?"

    unit: Unit
    differing: Sequence[str]  # the items, the surest first

    @classmethod
    def of(
        cls, sizes: Mapping[str, float], unit: Unit, p_value: float, smallest: float, items: Table
    ) -> Self:
        """No shuffle could give a p-value below `smallest`. `items` is the table of their tests."""
        differs = items["q_value"] <= LEVEL
        higher_in = dict(zip(items["item"][differs], items["higher_in"][differs], strict=True))
        sized = [f"{quoted(one)} ({counted(size, unit)})" for one, size in sizes.items()]
        is_few = len(sized) <= _GROUPS_NAMED
        who = f"The groups {joined(sized)}" if is_few else f"The {len(sized):,} groups"
        if smallest > LEVEL:
            sentence, reason = f"{who} are too small to show a difference.", _too_small(smallest)
        else:
            verb = "rank" if p_value <= LEVEL else "are not shown to rank"
            p = f"p = {p_value:.3g}{', the smallest possible' if p_value <= smallest else ''}"
            sentence, reason = f"{who} {verb} the items differently ({p}).", _differing(higher_in)
        return cls(sentence=sentence, reasons=[reason], unit=unit, differing=[*higher_in])


def _too_small(smallest: float) -> str:
    return (
        f"However much they differ, neither p nor any q can be below {smallest:.3g}. Two groups "
        "need seven independent lists or categories between them, and at least two each."
    )


def _differing(differing: Mapping[str, str]) -> str:
    """`differing` has the group that puts each item highest."""
    rate, count = f"at a false discovery rate of {LEVEL:.0%}", len(differing)
    if not count:
        return f"No single item differs {rate}."
    leaders = ", ".join(
        f"{quoted(item)} (higher in {quoted(differing[item])})"
        for item in [*differing][:_ITEMS_NAMED]
    )
    verb, link = "differs" if count == 1 else "differ", ", led by" if count > _ITEMS_NAMED else ":"
    return f"{counted(count, 'item')} {verb} {rate}{link} {leaders}."
