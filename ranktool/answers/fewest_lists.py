"""How few lists would give nearly the same order."""

from collections.abc import Sequence
from typing import ClassVar, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import examples
from ranktool.result import Table

_ENOUGH, _AS_GOOD = 0.95, 0.01  # a held-out correlation; or its distance from the best one
_NAMED = 6


class FewestLists(Answer):
    question: ClassVar[str] = "Would fewer lists do?"

    lists: Sequence[str]
    held_out: float
    among: int

    @classmethod
    def of(cls, table: Table, among: int) -> Self:
        held_out = table["held_out"]
        last = int((held_out >= min(_ENOUGH, held_out.max() - _AS_GOOD)).argmax())
        return cls(lists=[*table["list"][: last + 1]], held_out=float(held_out[last]), among=among)

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(**summary["fewest"]) if "fewest" in summary else None

    @property
    def summary(self) -> dict[str, object]:
        return {"fewest": {"lists": self.lists, "held_out": self.held_out, "among": self.among}}

    @property
    def sentence(self) -> str:
        verb = "gives" if len(self.lists) == 1 else "give"
        return (
            f"{len(self.lists)} of the {self.among:,} lists {verb} the order of them all with a "
            f"correlation of {self.held_out:.2f}, on items that had no part in the choice: "
            f"{examples(self.lists, _NAMED)}."
        )

    @property
    def gist(self) -> str:
        return (
            f"a few lists {'' if self.held_out >= _ENOUGH else 'do not '}give the order of them all"
        )
