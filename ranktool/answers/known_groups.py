"""Whether groups that the user named rank the items differently, and which items."""

from collections.abc import Mapping, Sequence
from typing import Literal, Self

from ranktool.answers.answer import Answer
from ranktool.messages.wording import counted, joined, quoted
from ranktool.result import Table

LEVEL = 0.05  # of the verdict, and the false discovery rate of the items
_GROUPS_NAMED, _ITEMS_NAMED = 4, 3

Unit = Literal["list", "game"]  # what the groups are made of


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
            sentence, reason = f"{who} {verb} the items differently ({p}).", _items(higher_in)
        return cls(sentence=sentence, reasons=[reason], unit=unit, differing=[*higher_in])


def _too_small(smallest: float) -> str:
    return (
        f"However much they differ, neither p nor any q can be below {smallest:.3g}. Two groups "
        "need seven independent lists or categories between them, and at least two each."
    )


def _items(differing: Mapping[str, str]) -> str:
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
