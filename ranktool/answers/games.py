"""The two questions that only comparisons of two items raise."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import examples, percent, quoted


@dataclass(frozen=True, kw_only=True)
class Sides(Answer):
    question: ClassVar[str] = "Does it matter which side an item is on?"

    is_allowed_for: bool  # by the ratings
    is_clear: bool = False
    heading: str = ""  # of the first side's column
    share: float = 0.5  # of the points that the first side takes between equals
    points: float = 0.0  # its advantage, on the scale of the ratings
    points_se: float = 0.0

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if "order_effect" not in summary:
            return None
        return cls(is_allowed_for=summary["order_effect"] is not None)

    @property
    def side(self) -> str:
        """The first side, as the user knows it."""
        if "home" in self.heading.lower():
            return "the home side"
        return f"the side in column {quoted(self.heading)}" if self.heading else "the first side"

    @property
    def sentence(self) -> str:
        size = (
            f"{self.side} would take {percent(self.share, 0.5)} of the points between equals, which "
            f"is worth {self.points:z.0f} ± {self.points_se:.0f} rating points"
        )
        if self.is_allowed_for:
            return f"The ratings allow for the sides: {size}."
        if self.is_clear:
            return f"The ratings do not allow for the sides, though {size}."
        return f"Neither side has a clear advantage: {size}."

    @property
    def gist(self) -> str:
        return f"the ratings {'' if self.is_allowed_for else 'do not '}allow for the sides"


@dataclass(frozen=True, kw_only=True)
class Cycle(Answer):
    question: ClassVar[str] = "Does one scale fit the results?"

    items: Sequence[str]  # each beats the next, and the last the first; empty if there is no cycle
    records: Sequence[tuple[float, float]] = ()  # of each against the next: its wins and losses

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(items=summary["cycle"]) if "cycle" in summary else None

    @property
    def sentence(self) -> str:
        if not self.items:
            return "No results form a cycle beyond chance, though only pairs that often met could."
        losers = [*self.items[1:], self.items[0]]
        wins = (
            f"{quoted(winner)} beats {quoted(loser)} ({won:,.0f} to {lost:,.0f})"
            for winner, loser, (won, lost) in zip(self.items, losers, self.records, strict=True)
        )
        return f"Some results form a cycle, which no ratings can show: {', '.join(wins)}."

    @property
    def gist(self) -> str:
        if not self.items:
            return "no results form a cycle"
        return f"{examples(sorted(self.items), len(self.items))} form a cycle"
