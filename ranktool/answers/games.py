"""The questions that only comparisons of two items raise."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Self

import numpy as np

from ranktool.answers.answer import Answer
from ranktool.engine.ratings.effects import Effect
from ranktool.engine.ratings.fit import expected_score
from ranktool.messages.wording import counted, percent, quoted
from ranktool.rankings import Floats, Names
from ranktool.result import Table

ELO = 400 / math.log(10)  # rating points to one of log odds


class Sides(Answer):
    question = "Does it matter which side an item is on?"

    is_allowed_for: bool  # by the ratings
    side: str  # the first side, as the user knows it
    points: float  # its advantage, on the scale of the ratings

    @classmethod
    def of(cls, effect: Effect, heading: str, *, is_allowed_for: bool) -> Self:
        """`heading` is that of the first side's column."""
        side = f"the side in column {quoted(heading)}" if heading else "the first side"
        side = "the home side" if "home" in heading.lower() else side
        share, points = float(expected_score(np.array(effect.log_odds))), ELO * effect.log_odds
        size = (
            f"{side} would take {percent(share, 0.5)} of the points between equals, which is worth "
            f"{points:z.0f} ± {ELO * effect.se:.0f} rating points"
        )
        if is_allowed_for:
            sentence = f"The ratings allow for the sides: {size}."
        elif effect.is_clear:
            sentence = f"The ratings do not allow for the sides, though {size}."
        else:
            sentence = f"Neither side has a clear advantage: {size}."
        return cls(sentence=sentence, is_allowed_for=is_allowed_for, side=side, points=points)


class Covariates(Answer):
    question = "Do the covariates matter?"

    @classmethod
    def of(cls, effects: Mapping[str, Effect], items: Names, changes: Table) -> Self:
        """`changes` has what each of the items gained when the covariates were allowed for."""
        found, clauses = [], []
        for name, one in effects.items():
            is_clear, log_odds, se = one.is_clear or one.follows_result, one.log_odds, one.se
            verdict = "matters" if is_clear else "has no clear effect"
            clauses.append(f"{quoted(name)} {verdict} (log odds {log_odds:.3g} ± {se:.2g})")
            found.append({"name": name, "is_clear": is_clear, "log_odds": log_odds, "se": se})
        most = np.abs(changes["rating_change"]).argmax()
        points, places = changes["rating_change"][most], np.abs(changes["places_gained"]).max()
        them, way = "it" if len(effects) == 1 else "them", "down" if points < 0 else "up"
        ranks = f"by up to {counted(places, 'place')}" if places else "not at all"
        sentence = (
            f"The covariate {'; '.join(clauses)}. Allowing for {them} moves {quoted(items[most])} "
            f"most, {way} by {counted(round(abs(points)), 'rating point')}, and the ranks {ranks}."
        )
        return cls(sentence=sentence, summary={"covariates": found})


class NextGame(Answer):
    """It is advice, which changes with every game, so runs are not compared by it."""

    question = "Which game should come next?"

    @classmethod
    def of(cls, one: str, other: str) -> Self:
        game = f"{quoted(one)} against {quoted(other)}"
        return cls(sentence=f"The game that would do most to settle the order is {game}.")


class Cycle(Answer):
    question = "Does one scale fit the results?"

    @classmethod
    def of(cls, items: Sequence[str], records: Iterable[Floats]) -> Self:
        """Each item beats the next, and the last the first, by its record of wins, ties and losses."""
        wins = ", ".join(
            f"{quoted(winner)} beats {quoted(loser)} ({won:,.0f} to {lost:,.0f})"
            for winner, loser, (won, _, lost) in zip(
                items, [*items[1:], *items[:1]], records, strict=True
            )
        )
        none = "No results form a cycle beyond chance, though only pairs that often met could."
        sentence = (
            f"Some results form a cycle, which no ratings can show: {wins}." if wins else none
        )
        return cls(sentence=sentence, summary={"cycle": items})
