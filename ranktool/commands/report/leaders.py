"""The table of the first screen: the leading items, each with a bar for its interval."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from ranktool.rankings import Floats
from ranktool.result import Table

_SHOWN = 8
_LONGEST_LINEAR_SCALE = 30  # ranks


@dataclass(frozen=True)
class Leader:
    rank: str
    name: str
    interval: str
    bar: tuple[float, float, float]  # its start, estimate and end, in per cent of the width
    remark: str  # the cell of the last column


@dataclass(frozen=True)
class Leaders:
    caption: str
    interval_heading: str
    remark_heading: str | None
    rows: list[Leader]


def leading_items(
    table: Table, shortlist: Container[str] | None, compared: Container[str]
) -> Leaders:
    """From the table of `bootstrap`. `compared` holds the items that every list has."""
    ranks = np.array([table[name][:_SHOWN] for name in ("rank_lower", "rank", "rank_upper")], float)
    places = np.log(ranks) if ranks.max() > _LONGEST_LINEAR_SCALE else ranks

    def standing(item: str) -> str:
        if shortlist is None:
            return ""
        return "yes" if item in shortlist else "no" if item in compared else "a list lacks it"

    rows = [
        Leader(f"{rank:,.0f}", item, _span(lower, upper), bar, standing(item))
        for item, (lower, rank, upper), bar in zip(
            table["item"], ranks.T, _bars(places), strict=False
        )
    ]
    heading = None if shortlist is None else "On the shortlist"
    return Leaders(_caption(table, "consensus"), "95% interval of the rank", heading, rows)


def leading_ratings(table: Table) -> Leaders:
    """The same for pairs."""
    ratings = np.array([table[f"rating{end}"][:_SHOWN] for end in ("_lower", "", "_upper")])
    rows = [
        Leader(f"{rank:,}", item, _span(lower, upper), bar, f"{rating:,.0f}")
        for item, rank, (lower, rating, upper), bar in zip(
            table["item"], table["rank"], ratings.T, _bars(ratings), strict=False
        )
    ]
    return Leaders(_caption(table, "leaderboard"), "95% interval of the rating", "Rating", rows)


def _caption(table: Table, order: str) -> str:
    return f"The {order}" if len(table["item"]) <= _SHOWN else f"The top of the {order}"


def _span(lower: float, upper: float) -> str:
    return f"{lower:,.0f}" if lower == upper else f"{lower:,.0f} to {upper:,.0f}"


def _bars(places: Floats) -> list[tuple[float, float, float]]:
    shares = (100 * (places - places.min()) / (np.ptp(places) or 1)).round(1)
    return [(start, estimate, end) for start, estimate, end in shares.T.tolist()]
