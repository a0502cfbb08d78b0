"""Whether the lists fall into groups that each have a consensus of their own."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP
from ranktool.engine.groups.search import Search
from ranktool.messages.wording import counted, examples, figure, joined
from ranktool.result import Table

_CLEAR_Z, _SURE = 2, 0.9
_NAMED = 3


class Camps(Answer):
    question: ClassVar[str] = "Do the lists fall into camps?"

    sizes: Sequence[int]
    members: Sequence[Sequence[str]] = ()  # of each group, the surest first
    is_forced: bool = False  # the user asked for a number of groups that the evidence does not give

    @classmethod
    def of(cls, summary: Summary, search: Search, lists: Table, items: Table) -> Self:
        """From the summary of `groups`, and its tables of the lists and of the items."""
        groups = range(1, summary["groups"] + 1)
        return cls(
            sizes=summary["sizes"],
            members=[[*lists["list"][lists["group"] == group]] for group in groups],
            is_forced=summary["groups"] != search.supported,
            reasons=[*(_why_one(search) if len(groups) == 1 else _portraits(summary, items))],
        )

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(sizes=summary["sizes"]) if "groups_supported" in summary else None

    @property
    def sentence(self) -> str:
        lists = f"The {sum(self.sizes):,} lists"
        if len(self.sizes) == 1:
            return f"{lists} form one group."
        groups = (
            f"group {number} has {len(names):,} ({examples(names, _NAMED)})"
            for number, names in enumerate(self.members, 1)
        )
        verb = "were split into" if self.is_forced else "fall into"
        return f"{lists} {verb} {len(self.sizes)} groups: {'; '.join(groups)}."

    @property
    def gist(self) -> str:
        return f"the lists form {counted(len(self.sizes), 'group')}"


def _why_one(search: Search) -> Iterator[str]:
    if search.supported > 1 or len(search.steps) < 2:
        return
    one, two = search.steps[:2]
    gain = two.log_evidence - one.log_evidence
    if two.flaw == "small":
        yield f"No {FEWEST_IN_A_CAMP} or more of them clearly share an order of their own."
    elif two.flaw == "alike":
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
