"""The fit that the options ask for, its tables, and the checks on it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ranktool.answers.games import Cycle, Sides
from ranktool.answers.lead import Lead
from ranktool.engine.ranks import ranks_of
from ranktool.engine.ratings.advantage import Advantage
from ranktool.engine.ratings.checks import Meetings, cycle_beyond_chance, linked_groups
from ranktool.engine.ratings.errors import Errors
from ranktool.engine.ratings.fit import FLAT, Fit, expected_score, fit_pairs
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.options.pairs import PairOptions
from ranktool.pairs import TIE, Pairs
from ranktool.rankings import Floats, Indices
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first

ELO, MEAN_RATING = 400 / math.log(10), 1000
_FOR_LISTS = {
    "reference",
    "equal_noise",
    "window",
    "runs",
    "steps",
    "step_size",
    "influence",
    "test",
}
_UNBOUNDED = 5.0  # an error in log odds that only an item with no loss, or no win, reaches
_MOST_IN_ALL_PAIRS = 1000  # items; with more, only the pairs that met are listed


@dataclass(frozen=True)
class Ratings:
    pairs: Pairs
    errors: Errors
    se: Floats  # of each strength, and last of the order effect
    first_side: Advantage
    is_plain: bool  # whether nothing is shrunk

    @property
    def fit(self) -> Fit:
        return self.errors.fit

    @cached_property
    def order(self) -> Indices:
        return best_first(self.pairs.items, -self.fit.strengths)

    @cached_property
    def meetings(self) -> Meetings:
        return Meetings.of(self.pairs)

    @cached_property
    def cycle(self) -> Cycle:
        rows = np.array(cycle_beyond_chance(self.first_side.fit, self.meetings), np.intp)
        records = self.meetings.between(rows, np.roll(rows, -1)) if len(rows) else ()
        return Cycle(
            items=[*self.pairs.items[rows]], records=[(won, lost) for won, _, lost in records]
        )

    @cached_property
    def sides(self) -> Sides | None:
        if self.pairs.is_neutral.all():
            return None
        return Sides(
            is_allowed_for=self.fit.design.has_effect,
            is_clear=self.first_side.is_clear,
            heading=self.pairs.first_heading,
            share=float(expected_score(np.array(self.first_side.log_odds))),
            points=ELO * self.first_side.log_odds,
            points_se=ELO * self.first_side.se,
        )

    @cached_property
    def links(self) -> Indices:
        return linked_groups(self.pairs)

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
        """The advantage of the first side, if it was fitted."""
        return self.sides.sentence if self.sides and self.sides.is_allowed_for else ""

    def table(self, columns: Table, after: Table) -> Table:
        """The items, best first. `columns` stand before the rating, and `after` right behind it."""
        strengths, records = self.fit.strengths, whole(self.pairs.records)
        every = {
            "item": self.pairs.items,
            "rank": ranks_of(-strengths),
            "signal": strengths / self.norm,
            "se": self.se[:-1] / self.norm,
            **columns,
            "rating": MEAN_RATING + ELO * strengths,
            **after,
            "games": records.sum(axis=1),
            **dict(zip(("wins", "ties", "losses"), records.T, strict=True)),
        }
        return {name: column[self.order] for name, column in every.items()}

    @property
    def norm(self) -> float:
        """What turns strengths into a signal of unit norm."""
        return float(np.linalg.norm(self.fit.strengths)) or 1.0

    def pair_table(self) -> Table:
        """Each two items once, the better first."""
        order, strengths = self.order, self.fit.strengths
        if len(order) <= _MOST_IN_ALL_PAIRS:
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
        }

    def summary(self) -> dict[str, Any]:
        has_effect = self.fit.design.has_effect
        return {
            "best": self.pairs.items[self.order[0]],
            "items": len(self.pairs.items),
            "games": whole(self.pairs.games.sum()).item(),
            "share_of_ties": float(self.pairs.counts[:, TIE].sum() / self.pairs.games.sum()),
            "order_effect": self.fit.order_effect if has_effect else None,
            "order_effect_se": self.first_side.se if has_effect else None,
            "linked_groups": len(np.unique(self.links)),
            "cycle": self.cycle.items,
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
        elif self.is_plain and self.se[:-1].max() > _UNBOUNDED:
            yield (
                f"Some items never lost to the rest, or never won, such as "
                f"{quoted(items[self.se[:-1].argmax()])}. The plain fit would put them at infinity, so "
                f"their ratings are arbitrary. Leave out {as_typed(method='bradley-terry')}."
            )
        if self.is_plain and self.sides and self.sides.is_clear and not self.sides.is_allowed_for:
            yield f"{self.sides.sentence} The plain fit needs {as_typed(order_effect=True)} for that."
        if self.cycle.items:
            yield self.cycle.sentence
        if "category_column" in self.pairs.labels and not self.errors.has_categories:
            yield "All the games are of one category, so they were taken as independent."
        if not self.fit.converged:
            yield f"The fit had not converged after {self.fit.steps} steps, so the ratings are rough."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RatingsResult(Result):
    """Of signal and bootstrap."""

    ratings: Ratings
    lead: Lead
    shown: int  # items, in the plots
    level: float | None = None  # of the intervals, if there are any

    def side_tables(self) -> Mapping[str, Table]:
        return {"pairs": self.ratings.pair_table()}


def rated(pairs: Pairs, options: PairOptions, replicator: Replicator) -> Ratings:
    fit, first_side = fitted(pairs, options)
    errors = Errors(fit)
    return Ratings(
        pairs, errors, errors.standard_errors(replicator), first_side, _is_plain(options)
    )


def fitted(pairs: Pairs, options: PairOptions) -> tuple[Fit, Advantage]:
    """The fit has an order effect if that was asked for, or else if the games show one."""
    if (method := getattr(options, "method", None)) in ("mcmc", "ga"):
        raise InputError(f"{as_typed(method=method)} is for full lists. Leave it out for pairs.")
    _check_sides(pairs, options)
    precision = FLAT if _is_plain(options) else None
    fit = fit_pairs(pairs, order_effect=bool(options.order_effect), precision=precision)
    first_side = Advantage.beside(fit)
    if options.order_effect is None and not _is_plain(options) and first_side.is_clear:
        fit = fit_pairs(pairs, order_effect=True)
        return fit, Advantage(fit)
    return fit, first_side


def _is_plain(options: PairOptions) -> bool:
    return getattr(options, "method", None) == "bradley-terry"


def _check_sides(pairs: Pairs, options: PairOptions) -> None:
    if options.order_effect and pairs.is_neutral.all():
        cause = "every game is neutral" if pairs.has_sides else "the winner is always written first"
        raise InputError(
            f"{as_typed(order_effect=True)} needs to know which item had the first side, but {cause}. "
            "Leave it out."
        )


def remarks(ratings: Ratings, options: PairOptions, has_reference: bool = False) -> dict[str, Any]:
    """The notes and the warnings of any command that fits ratings."""
    unused = _FOR_LISTS - {"reference"} if has_reference else _FOR_LISTS
    return {
        "notes": (shape_note(ratings.pairs),),
        "warnings": (*options.ignored(unused, by="pairs"), *ratings.warnings()),
    }


def shape_note(pairs: Pairs) -> str:
    games, ties = pairs.games.sum(), pairs.counts[:, TIE].sum()
    tied = f", of which {percent(ties / games)} are ties" if ties else ""
    return f"{counted(games, 'game')} among {counted(len(pairs.items), 'item')}{tied}."


def refusal(command: str, **options: object) -> InputError:
    return InputError(
        f"Each row compares two items, and {as_called(command, **options)} means nothing for such pairs. "
        f"{as_called('signal')} gives their ratings, and {as_called('report')} a leaderboard."
    )


def quantile(level: float, degrees: Any) -> Any:
    """How many standard errors an interval of that level reaches to either side."""
    if np.isinf(degrees).all():
        from statistics import NormalDist

        return NormalDist().inv_cdf((1 + level) / 2)
    from scipy.special import stdtrit  # slow to load, and needed only with categories

    return stdtrit(degrees, (1 + level) / 2)


def whole(counts: Any) -> Any:
    """Counts as integers, unless weights have made them fractions."""
    return counts if (counts % 1).any() else counts.astype(np.int64)
