"""The one answer to each question, taken from the analyses by stated rules.

Every sentence, picture and table of the page that gives an answer takes it from here.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ranktool.answers.background import specific_rows
from ranktool.commands.changepoint.run import ChangepointResult
from ranktool.commands.null.strength import size_in_words
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.source import Sources
from ranktool.rankings import Names, Rankings
from ranktool.result import Table, best_first

SHORTLIST_COLUMNS = ("item", "rank", "rank_lower", "rank_upper", "entry_depth")


@dataclass(frozen=True, kw_only=True)
class Background:
    lists: int
    p_value: float
    is_beaten: bool
    is_in_doubt: bool
    specific_items: Names | None  # the surest first; None if they were not tested


@dataclass(frozen=True, kw_only=True)
class Agreement:
    grade: Literal["slight", "moderate", "strong"] | None  # None where chance could give as much
    size: str  # how much two lists share, in words
    p_value: float
    is_against_outcome: bool  # chance is what the same rankers do on a shuffled outcome
    background: Background | None


@dataclass(frozen=True, kw_only=True)
class Depth:
    """By the false discovery rate; for lists from one data set, by the band of chance."""

    depth: int = 0  # the last that passes; 0 if none does, or if no agreement was shown
    entries: Mapping[str, float]  # the items behind it, each with the depth at which it counts
    is_throughout: bool = False
    rate: float | None = None  # of false discoveries
    single_items: int = 0  # that are reproducible by themselves, whatever their depth


@dataclass(frozen=True, kw_only=True)
class Lead:
    """It is clear if the first item is ahead of the second, and its interval has no other rank."""

    first: Names  # several, where they tie
    next_ones: Names
    rivals: Names  # the others whose intervals reach first place
    is_clear: bool

    @classmethod
    def of(cls, table: Table, is_ahead: bool) -> "Lead":
        """From the table of `bootstrap`."""
        items, is_first = table["item"], table["rank"] == table["rank"][0]
        rivals = items[~is_first & (table["rank_lower"] == 1)]
        is_clear = is_ahead and table["rank_upper"][0] == 1 and not len(rivals)
        return cls(
            first=items[is_first],
            next_ones=items[~is_first][:2],
            rivals=rivals,
            is_clear=bool(is_clear),
        )


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """A part is None if its analysis failed or did not fit."""

    agreement: Agreement | None
    depth: Depth | None
    lead: Lead | None
    shortlist: Table
    camps: int | None  # that were found; None where the groups were given
    are_identical: bool  # all the lists
    copies: Mapping[str, str]  # each near-copy's original

    @property
    def may_be_chance(self) -> bool:
        return self.agreement is not None and self.agreement.grade is None

    @property
    def last_depth(self) -> int:
        return self.depth.depth if self.depth else 0


def judgement_of(sources: Sources, parts: Parts) -> Judgement:
    results, groups = parts.results, parts.summary_of("groups")
    agreement = _agreement(parts) if "null" in results else None
    depth = _depth(results["changepoint"], sources.is_raw) if "changepoint" in results else None
    if depth and agreement and agreement.grade is None:
        depth = Depth(entries={})
    order = results["bootstrap"].columns if "bootstrap" in results else None
    return Judgement(
        agreement=agreement,
        depth=depth,
        lead=Lead.of(order, results["bootstrap"].summary["clear_lead"]) if order else None,
        shortlist=shortlist_table(depth.entries if depth else {}, order),
        camps=None if "significant" in groups else groups.get("groups"),
        are_identical=_are_identical(sources.rankings),
        copies=parts.summary_of("signal").get("copies", {}),
    )


def shortlist_table(entries: Mapping[str, float], consensus: Table | None) -> Table:
    """In the order of the consensus, or without one in the order of entry."""
    if consensus is None:
        names = np.array(list(entries), object)
        unknown = dict.fromkeys(SHORTLIST_COLUMNS[1:-1], np.full(len(names), np.nan))
        order = best_first(names, np.array(list(entries.values()), float))
        table: dict[str, Any] = {"item": names[order], **unknown}
    else:
        is_kept = np.array([item in entries for item in consensus["item"]], bool)
        table = {name: consensus[name][is_kept] for name in SHORTLIST_COLUMNS[:-1]}
    return table | {"entry_depth": np.array([entries[item] for item in table["item"]], float)}


def _agreement(parts: Parts) -> Agreement:
    summary, background = parts.summary_of("null"), None
    if "p_background" in summary:
        table = parts.tables.get("aggregate")
        background = Background(
            lists=summary["background_lists"],
            p_value=summary["p_background"],
            is_beaten=summary["significant_background"],
            is_in_doubt=summary["background_in_doubt"],
            specific_items=table["item"][specific_rows(table)] if table else None,
        )
    return Agreement(
        grade=summary["strength_grade"],
        size=size_in_words(summary),
        p_value=summary["p_any"],
        is_against_outcome=summary["null"] == "permuted outcome",
        background=background,
    )


def _depth(found: ChangepointResult, is_raw: bool) -> Depth:
    point, fdr = found.points["null"] if is_raw else found.search.by_fdr(), found.summary["fdr"]
    entries = point.selected(found.entries)
    rows = np.flatnonzero(np.isfinite(entries))
    has_depth = len(rows) > 0 and not math.isnan(point.depth)
    return Depth(
        depth=int(point.depth - point.fails) if has_depth else 0,
        entries=dict(zip(found.search.rankings.items[rows], entries[rows], strict=True)),
        is_throughout=has_depth and not point.fails,
        rate=None if is_raw else fdr["rate"],
        single_items=0 if is_raw else fdr["items_one_by_one"],
    )


def _are_identical(rankings: Rankings) -> bool:
    return all((ends == ends[:, :1]).all() for ends in (rankings.first, rankings.last))
