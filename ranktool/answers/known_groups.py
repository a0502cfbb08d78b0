"""Whether groups that the user named rank the items differently, and which items."""

from collections.abc import Mapping
from dataclasses import field
from typing import ClassVar, Literal, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import counted, joined, quoted
from ranktool.result import Table

LEVEL = 0.05  # of the verdict, and the false discovery rate of the items
_GROUPS_NAMED, _ITEMS_NAMED = 4, 3

Unit = Literal["list", "game"]  # what the groups are made of


class KnownGroups(Answer):
    question: ClassVar[str] = "Do the groups rank the items differently?"

    sizes: Mapping[str, float]
    p_value: float
    smallest_p_value: float  # that any shuffle of the groups could give
    unit: Unit = "list"
    # For each item that differs, the surest first: the group that puts it highest.
    differing: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(
        cls, sizes: Mapping[str, float], unit: Unit, p_value: float, smallest: float, items: Table
    ) -> Self:
        """`items` is the table of their tests."""
        differs = items["q_value"] <= LEVEL
        differing = dict(zip(items["item"][differs], items["higher_in"][differs], strict=True))
        return cls(
            sizes=sizes,
            unit=unit,
            p_value=p_value,
            smallest_p_value=smallest,
            differing=differing,
            reasons=[_too_small(smallest) if smallest > LEVEL else _items(differing)],
        )

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if "items_differing" not in summary:
            return None
        return cls(
            sizes=dict(zip(summary["names"], summary["sizes"], strict=True)),
            p_value=summary["p_value"],
            smallest_p_value=summary["smallest_p_value"],
        )

    @property
    def is_significant(self) -> bool:
        return self.p_value <= LEVEL

    @property
    def sentence(self) -> str:
        sized = [f"{quoted(one)} ({counted(size, self.unit)})" for one, size in self.sizes.items()]
        is_few = len(sized) <= _GROUPS_NAMED
        who = f"The groups {joined(sized)}" if is_few else f"The {len(sized):,} groups"
        if self.smallest_p_value > LEVEL:
            return f"{who} are too small to show a difference."
        verb = "rank" if self.is_significant else "are not shown to rank"
        smallest = ", the smallest possible" if self.p_value <= self.smallest_p_value else ""
        return f"{who} {verb} the items differently (p = {self.p_value:.3g}{smallest})."

    @property
    def gist(self) -> str:
        return "the groups differ" if self.is_significant else "the groups are not shown to differ"


def _too_small(smallest: float) -> str:
    return (
        f"However much they differ, neither p nor any q can be below {smallest:.3g}. Two groups "
        "need seven independent lists or categories between them, and at least two each."
    )


def _items(differing: Mapping[str, str]) -> str:
    rate, count = f"at a false discovery rate of {LEVEL:.0%}", len(differing)
    if not count:
        return f"No single item differs {rate}."
    leaders = ", ".join(
        f"{quoted(item)} (higher in {quoted(differing[item])})"
        for item in [*differing][:_ITEMS_NAMED]
    )
    verb, link = "differs" if count == 1 else "differ", ", led by" if count > _ITEMS_NAMED else ":"
    return f"{counted(count, 'item')} {verb} {rate}{link} {leaders}."
