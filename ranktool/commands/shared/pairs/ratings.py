"""The ratings, their tables and the checks on them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ranktool.answers.games import ELO, Covariates, Cycle, NextGame, Sides
from ranktool.answers.lead import Lead
from ranktool.commands.shared.pairs.fitting import Fitted
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.engine.ratings.checks import Meetings, cycle_beyond_chance, linked_groups
from ranktool.engine.ratings.effects import Effect
from ranktool.engine.ratings.errors import Errors, gains
from ranktool.engine.ratings.fit import FLAT, expected_score, fit_pairs
from ranktool.engine.ratings.information import SIDES
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, lines, percent, quoted
from ranktool.options.analysis import PairOptions
from ranktool.pairs import TIE, Pairs
from ranktool.rankings import Indices
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of

MEAN_RATING = 1000
_FOR_LISTS = {"equal_noise", "window", "runs", "steps", "step_size", "influence", "test"}
_UNBOUNDED = 5.0  # an error in log odds that only an item with no loss, or no win, reaches
_NO_GAIN = 1e-9  # the order is as good as certain


class Ratings(Fitted):
    def __init__(self, pairs: Pairs, options: PairOptions, replicator: Replicator) -> None:
        super().__init__(pairs, options)
        self.pairs, self.errors = pairs, Errors(self.fit)
        self.se = self.errors.standard_errors(replicator)  # of each strength
        self.order = best_first(pairs.items, -self.fit.strengths)
        self.links = linked_groups(pairs)
        self.norm = float(np.linalg.norm(self.fit.strengths)) or 1.0  # from strengths to a signal

    @cached_property
    def meetings(self) -> Meetings:
        return Meetings.of(self.pairs)

    @cached_property
    def cycle(self) -> Cycle:
        fit = (self.first_side or self).errors.fit
        rows = np.array(cycle_beyond_chance(fit, self.meetings), np.intp)
        records = self.meetings.between(rows, np.roll(rows, -1)) if len(rows) else ()
        return Cycle.of([*self.pairs.items[rows]], records)

    @cached_property
    def sides(self) -> Sides | None:
        if not self.first_side:
            return None
        is_allowed_for = self.fit.design.has_order_effect
        return Sides.of(self.first_side, self.pairs.first_heading, is_allowed_for=is_allowed_for)

    @cached_property
    def effects(self) -> dict[str, Effect]:
        """Those that were fitted, the order effect first."""
        errors = Errors(self.fit.of_effects) if self.fit.of_effects else self.errors
        return {name: Effect(errors, name) for name in self.fit.effects}

    @cached_property
    def changes(self) -> Table:
        """What each item gained when the covariates were allowed for."""
        fit = self.fit
        if not fit.design.pairs.covariates:
            return {}
        before = fit_pairs(
            self.pairs.without_covariates(),
            order_effect=fit.design.has_order_effect,
            precision=FLAT if self.is_plain else None,
        ).strengths
        return {
            "rating_change": ELO * (fit.strengths - before),
            "places_gained": ranks_of(-before) - ranks_of(-fit.strengths),
        }

    @cached_property
    def covariates(self) -> Covariates | None:
        effects = {name: one for name, one in self.effects.items() if name != SIDES}
        return Covariates.of(effects, self.pairs.items, self.changes) if self.changes else None

    @cached_property
    def next_game(self) -> NextGame | None:
        table = self.pair_table
        if len(self.order) < 3 or "gain" not in table or table["gain"].max() < _NO_GAIN:
            return None
        best = without_noise(table["gain"]).argmax()
        return NextGame.of(table["item_a"][best], table["item_b"][best])

    def lead(self, winners: Indices) -> Lead:
        """`winners` has the item that is first in each draw of the errors."""
        items, strengths, is_linked = self.pairs.items, self.fit.strengths, not self.links.any()
        lead = Lead.of(items, strengths, winners, is_linked=is_linked)
        first, second = self.order[:2]
        if self.links[first] != self.links[second]:
            return lead
        share = percent(float(expected_score(strengths[first] - strengths[second])), 0.5)
        margin = (
            f"With a rating of {MEAN_RATING + ELO * strengths[first]:,.0f}, {quoted(items[first])} "
            f"would take {share} of the points against {quoted(items[second])} "
            f"({MEAN_RATING + ELO * strengths[second]:,.0f})."
        )
        return replace(lead, reasons=[margin])

    def allowance(self) -> str:
        """The effects that were fitted."""
        sides = self.sides.sentence if self.sides and self.sides.is_allowed_for else ""
        return lines(sides, self.covariates.sentence if self.covariates else "")

    def outlook(self) -> str:
        """The same, and which game should come next."""
        return lines(self.allowance(), self.next_game.sentence if self.next_game else "")

    def table(self, columns: Table, after: Table) -> Table:
        """The items, best first. `columns` stand before the rating, and `after` right behind it."""
        strengths = self.fit.strengths
        every = {
            "item": self.pairs.items,
            "rank": ranks_of(-strengths),
            "signal": strengths / self.norm,
            "se": self.se / self.norm,
            **columns,
            "rating": MEAN_RATING + ELO * strengths,
            **after,
            **record_columns(self.pairs),
            **self.changes,
        }
        return rows_of(every, self.order)

    @cached_property
    def pair_table(self) -> Table:
        """Each two items once, the better first. Of very many items, only those that met."""
        order, strengths = self.order, self.fit.strengths
        if is_dense := self.fit.information.is_dense:
            upper, lower = np.triu_indices(len(order), 1)
        else:
            upper, lower = np.sort(np.argsort(order)[[self.meetings.a, self.meetings.b]], axis=0)
            upper, lower = (places[np.lexsort((lower, upper))] for places in (upper, lower))
        a, b = order[upper], order[lower]
        return {
            "item_a": self.pairs.items[a],
            "item_b": self.pairs.items[b],
            "probability": expected_score(strengths[a] - strengths[b]),
            "games": whole(self.meetings.between(a, b).sum(axis=1)),
            **({"gain": gains(self.errors)[a, b]} if is_dense else {}),
        }

    def summary(self) -> dict[str, Any]:
        sides = self.effects.get(SIDES)
        return {
            "best": self.pairs.items[self.order[0]],
            "items": len(self.pairs.items),
            "games": whole(self.pairs.games.sum()).item(),
            "share_of_ties": float(self.pairs.counts[:, TIE].sum() / self.pairs.games.sum()),
            "order_effect": sides.log_odds if sides else None,
            "order_effect_se": sides.se if sides else None,
            **(self.covariates.summary if self.covariates else {}),
            "linked_groups": len(np.unique(self.links)),
            **self.cycle.summary,
            "steps": self.fit.steps,
            "converged": self.fit.converged,
        }

    def warnings(self) -> Iterator[str]:
        items, (roots, sizes) = self.pairs.items, np.unique(self.links, return_counts=True)
        if len(roots) > 1:
            apart = items[self.links != roots[sizes.argmax()]]
            yield (
                f"No chain of games links {counted(len(apart), 'item')} ({examples(apart)}) with the "
                f"other {sizes.max():,}. Ratings can be compared only within each of the "
                f"{len(roots):,} linked groups."
            )
        elif self.is_plain and self.se.max() > _UNBOUNDED:
            yield (
                f"Some items never lost to the rest, or never won, such as "
                f"{quoted(items[self.se.argmax()])}. The plain fit would put them at infinity, so "
                f"their ratings are arbitrary. Leave out {as_typed(method='bradley-terry')}."
            )
        is_clear = self.first_side and self.first_side.is_clear
        if self.is_plain and is_clear and self.sides and not self.sides.is_allowed_for:
            yield f"{self.sides.sentence} The plain fit needs {as_typed(order_effect=True)} for that."
        yield from self.covariate_warnings
        for name, effect in self.effects.items():
            if name != SIDES and effect.follows_result:
                yield (
                    f"The sign of the covariate {quoted(name)} tells who won nearly every game, which "
                    "leaves little for the ratings. Check that it is not part of the result."
                )
        if self.cycle.summary["cycle"]:
            yield self.cycle.sentence
        if "category_column" in self.pairs.labels and not self.errors.has_categories:
            yield "All the games are of one category, so they were taken as independent."
        if not self.fit.converged:
            yield f"The fit had not converged after {self.fit.steps} steps, so the ratings are rough."


class RatingsResult(Result):
    """Of signal and bootstrap."""

    ratings: Ratings
    lead: Lead
    shown: int = 30  # items, in the plots
    level: float | None = None  # of the intervals, if there are any

    def side_tables(self) -> Mapping[str, Table]:
        tables, effects = {"pairs": self.ratings.pair_table}, self.ratings.effects
        if effects or self.ratings.pairs.covariates:
            tables["covariates"] = {
                "covariate": np.array([name or "order_effect" for name in effects], object),
                "log_odds": np.array([one.log_odds for one in effects.values()]),
                "se": np.array([one.se for one in effects.values()]),
            }
        return tables


def remarks(ratings: Ratings, options: PairOptions, has_reference: bool = False) -> dict[str, Any]:
    """The notes and the warnings of any command that fits ratings."""
    unused = _FOR_LISTS if has_reference else {*_FOR_LISTS, "reference"}
    return {
        "notes": (shape_note(ratings.pairs),),
        "warnings": (*options.ignored(unused, by="pairs"), *ratings.warnings()),
    }


def record_columns(pairs: Pairs) -> Table:
    wins, ties, losses = whole(pairs.records).T
    return {"games": wins + ties + losses, "wins": wins, "ties": ties, "losses": losses}


def shape_note(pairs: Pairs) -> str:
    games, ties = pairs.games.sum(), pairs.counts[:, TIE].sum()
    tied = f", of which {percent(ties / games)} are ties" if ties else ""
    return f"{counted(games, 'game')} among {counted(len(pairs.items), 'item')}{tied}."


def refusal(command: str, **options: object) -> InputError:
    return InputError(
        f"Each row compares two items, and {as_called(command, **options)} means nothing for such pairs. "
        f"{as_called('signal')} gives their ratings, and {as_called('report')} a leaderboard."
    )


def whole(counts: Any) -> Any:
    """Counts as integers, unless weights have made them fractions."""
    return counts if (counts % 1).any() else counts.astype(np.int64)
