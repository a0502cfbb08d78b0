"""The questions that only comparisons of two items raise."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import counted, examples, percent, quoted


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


class Covariate(NamedTuple):
    name: str
    is_clear: bool
    log_odds: float = 0.0
    se: float = 0.0


class Covariates(Answer):
    question: ClassVar[str] = "Do the covariates matter?"

    covariates: Sequence[Covariate]
    most_moved: str = ""  # the item whose rating changed most when they were allowed for
    points: float = 0.0  # that change
    places: float = 0  # the largest change of any rank

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        covariates = [Covariate(**one) for one in summary.get("covariates", ())]
        return cls(covariates=covariates) if covariates else None

    @property
    def summary(self) -> Summary:
        return {"covariates": [one._asdict() for one in self.covariates]}

    @property
    def sentence(self) -> str:
        effects = (
            f"{quoted(name)} {'matters' if is_clear else 'has no clear effect'} "
            f"(log odds {log_odds:.3g} ± {se:.2g})"
            for name, is_clear, log_odds, se in self.covariates
        )
        them = "it" if len(self.covariates) == 1 else "them"
        way = "down" if self.points < 0 else "up"
        ranks = f"by up to {counted(self.places, 'place')}" if self.places else "not at all"
        return (
            f"The covariate {'; '.join(effects)}. Allowing for {them} moves {quoted(self.most_moved)} "
            f"most, {way} by {counted(round(abs(self.points)), 'rating point')}, and the ranks {ranks}."
        )

    @property
    def gist(self) -> str:
        clear = sorted(one.name for one in self.covariates if one.is_clear)
        return f"the games show an effect of {examples(clear, len(clear)) if clear else 'no covariate'}"


class NextGame(Answer):
    question: ClassVar[str] = "Which game should come next?"

    items: tuple[str, str]

    @classmethod
    def stored(cls, summary: Summary) -> None:
        """It is advice, which changes with every game, so runs are not compared by it."""

    @property
    def gist(self) -> str:
        return " against ".join(map(quoted, self.items))

    @property
    def sentence(self) -> str:
        return f"The game that would do most to settle the order is {self.gist}."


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
