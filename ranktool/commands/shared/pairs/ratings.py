"""The fit that the options ask for, its tables, and the checks on it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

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
    def cycle(self) -> list[int]:
        return cycle_beyond_chance(self.first_side.fit, self.meetings)

    @cached_property
    def links(self) -> Indices:
        return linked_groups(self.pairs)

    @cached_property
    def has_clear_lead(self) -> bool:
        """At the 5% level, and only among items that games link."""
        leaders = self.order[:2]
        (own, shared), (_, other) = self.errors.covariance(leaders)
        needed = quantile(0.95, self.errors.degrees[leaders].min()) * math.sqrt(
            own + other - 2 * shared
        )
        return bool(-np.diff(self.fit.strengths[leaders])[0] > needed and not self.links.any())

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
            "clear_lead": self.has_clear_lead,
            "items": len(self.pairs.items),
            "games": whole(self.pairs.games.sum()).item(),
            "share_of_ties": float(self.pairs.counts[:, TIE].sum() / self.pairs.games.sum()),
            "order_effect": self.fit.order_effect if has_effect else None,
            "order_effect_se": self.first_side.se if has_effect else None,
            "linked_groups": len(np.unique(self.links)),
            "cycle": self.pairs.items[self.cycle].tolist(),
            "steps": self.fit.steps,
            "converged": self.fit.converged,
        }

    @property
    def lead_score(self) -> float:
        """The first item's expected score against the second."""
        first, second = self.fit.strengths[self.order[:2]]
        return float(expected_score(first - second))

    def lead(self) -> str:
        """Who is first, and whether that is clear."""
        names, strengths = self.pairs.items[self.order], self.fit.strengths[self.order]
        if len(tied := names[strengths == strengths[0]]) > 1:
            return f"{'All the items' if len(tied) == len(names) else examples(tied)} tie for first place."
        verdict = "clearly ahead of" if self.has_clear_lead else "but too close to call against"
        score = percent(self.lead_score, 0.5)
        return (
            f"{quoted(names[0])} comes first with a rating of {MEAN_RATING + ELO * strengths[0]:,.0f}, "
            f"{verdict} {quoted(names[1])} ({MEAN_RATING + ELO * strengths[1]:,.0f}), against which it "
            f"would take {score} of the points."
        )

    def advantage(self) -> str:
        effect = self.first_side.log_odds
        share = percent(float(expected_score(np.array(effect))), 0.5)
        return (
            f"Between equals the first side would take {share} of the points: its advantage is "
            f"{ELO * effect:.0f} ± {ELO * self.first_side.se:.0f} rating points."
        )

    def allowance(self) -> str:
        """The advantage of the first side, if it was fitted."""
        return f"{self.advantage()} The ratings allow for it." if self.fit.design.has_effect else ""

    def cycle_in_words(self) -> str:
        winners, losers = np.array(self.cycle), np.roll(self.cycle, -1)
        wins = (
            f"{quoted(self.pairs.items[a])} beats {quoted(self.pairs.items[b])} ({won:,.0f} to {lost:,.0f})"
            for a, b, (won, _, lost) in zip(
                winners, losers, self.meetings.between(winners, losers), strict=True
            )
        )
        return f"Some results form a cycle, beyond chance: {', '.join(wins)}. No ratings can show that."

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
        if self.is_plain and not self.fit.design.has_effect and self.first_side.is_clear:
            remedy = as_typed(order_effect=True)
            yield f"{self.advantage()} The plain fit ignores that, unless you pass {remedy}."
        if self.cycle:
            yield self.cycle_in_words()
        if "category_column" in self.pairs.labels and not self.errors.has_categories:
            yield "All the games are of one category, so they were taken as independent."
        if not self.fit.converged:
            yield f"The fit had not converged after {self.fit.steps} steps, so the ratings are rough."


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RatingsResult(Result):
    """Of signal and bootstrap."""

    ratings: Ratings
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


def remarks(ratings: Ratings, options: PairOptions) -> dict[str, Any]:
    """The notes and the warnings of any command that fits ratings."""
    return {
        "notes": (shape_note(ratings.pairs),),
        "warnings": (*options.ignored(_FOR_LISTS, by="pairs"), *ratings.warnings()),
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
