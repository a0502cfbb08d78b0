"""The analyses behind a report on ranked lists: when each fits, and with which options."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ranktool.commands.changepoint.single_items import FEWEST_ITEMS_TO_SCREEN
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Sources
from ranktool.engine.contrast.paired import lists_needed
from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP

# Past these sizes a picture of every list, pair or item can no longer be read.
MOST_LISTS_IN_PAIRS, _MOST_LISTS_IN_MAPS, _MOST_LISTS_LEFT_OUT = 200, 4, 50
_MOST_ITEMS_IN_CONTRAST = 30
_MOST_CELLS_REFITTED = 200_000  # a fit for each list left out; more would take over a second


@dataclass(frozen=True, kw_only=True)
class Analysis:
    name: str  # of the command
    title: str
    source: Literal["for_consensus", "for_agreement", "for_null"] = "for_consensus"
    keywords: Callable[[Sources, ReportOptions], dict[str, Any]] = lambda sources, options: {}
    why_not: Callable[[Sources], str | None] = lambda sources: None
    shares: Literal["shuffles", "fit"] | None = None  # with other analyses, which then take turns
    builds_on: str = ""  # an earlier analysis whose result its `run` takes, to spare that work


def chosen(options: ReportOptions, *names: str) -> dict[str, Any]:
    return {option.name: getattr(options, option.name) for option in options.given(names)}


def _overlap_keywords(sources: Sources, options: ReportOptions) -> dict[str, Any]:
    rankings = sources.rankings
    has_map = (
        rankings.signed_evidence is not None
        and len(rankings.lists) <= _MOST_LISTS_IN_MAPS
        and rankings.total >= FEWEST_ITEMS_TO_SCREEN
    )
    return {"map": True} if has_map else {}


def _signal_keywords(sources: Sources, options: ReportOptions) -> dict[str, Any]:
    lists, cells = len(sources.rankings.lists), sources.rankings.first.size
    has_influence = 2 < lists <= _MOST_LISTS_LEFT_OUT and lists * cells <= _MOST_CELLS_REFITTED
    return {"influence": True} if has_influence else {}


def _aggregate_keywords(sources: Sources, options: ReportOptions) -> dict[str, Any]:
    """The test against a background needs no count of the items, as 'rra' does."""
    method = "rrf" if sources.background and not sources.rankings.total_known else "rra"
    return {"method": method, **chosen(options, "background")}


def _groups_keywords(sources: Sources, options: ReportOptions) -> dict[str, Any]:
    return chosen(options, "known", "permutations") if options.known else {}


def _too_many_pairs(sources: Sources) -> str | None:
    lists = len(sources.rankings.lists)
    too_many = f"{lists:,} lists make too many pairs to show."
    return too_many if lists > MOST_LISTS_IN_PAIRS else None


def _why_no_screen(sources: Sources) -> str | None:
    if sources.rankings.total < FEWEST_ITEMS_TO_SCREEN and not sources.background:
        return f"It picks a few items out of many, and there are only {sources.rankings.total}."
    return _not_independent(sources)


def _why_no_contrast(sources: Sources) -> str | None:
    items = len(sources.rankings.items)
    if items > _MOST_ITEMS_IN_CONTRAST:
        return f"It tests every pair of a few items, and there are {items:,}."
    return _not_independent(sources) or _too_few_lists(sources, lists_needed(1, 0.05))


def _why_no_camps(sources: Sources) -> str | None:
    return None if sources.rankings.groups else _too_few_lists(sources, 2 * FEWEST_IN_A_CAMP)


def _too_few_lists(sources: Sources, needed: int) -> str | None:
    lists = len(sources.rankings.lists)
    return f"It takes at least {needed} lists, and there are {lists}." if lists < needed else None


def _not_independent(sources: Sources) -> str | None:
    shared = "It needs independent lists, and these were made from the same data."
    return shared if sources.is_raw else None


ANALYSES = (
    Analysis(
        name="null",
        shares="shuffles",
        title="The test against chance",
        source="for_null",
        keywords=lambda sources, options: chosen(options, "permutations", "background"),
    ),
    Analysis(
        name="changepoint",
        shares="shuffles",
        title="The search for a depth",
        source="for_null",
        keywords=lambda sources, options: chosen(options, "permutations", "resamples"),
        builds_on="null",
    ),
    Analysis(name="sra", title="The spread of the ranks", source="for_agreement"),
    Analysis(
        name="overlap",
        title="The overlap of each pair of lists",
        source="for_agreement",
        keywords=_overlap_keywords,
        why_not=_too_many_pairs,
    ),
    Analysis(
        name="bootstrap",
        shares="fit",
        title="The consensus and its intervals",
        keywords=lambda sources, options: chosen(options, "resamples"),
    ),
    Analysis(
        name="aggregate",
        title="The test of single items",
        keywords=_aggregate_keywords,
        why_not=_why_no_screen,
    ),
    Analysis(name="contrast", title="The tests of pairs of items", why_not=_why_no_contrast),
    Analysis(
        name="signal",
        shares="fit",
        title="The checks of the lists",
        keywords=_signal_keywords,
    ),
    Analysis(name="compare", title="The likeness of each pair of lists", why_not=_too_many_pairs),
    Analysis(
        name="groups",
        shares="fit",
        title="The search for groups of lists",
        keywords=_groups_keywords,
        why_not=_why_no_camps,
    ),
)
