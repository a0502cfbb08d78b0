"""The analyses that a report can hold: when each fits, and how its pictures are read."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import ranktool
from ranktool.commands.changepoint.single_items import FEWEST_ITEMS_TO_SCREEN
from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Sources
from ranktool.result import Result

# Past these sizes a picture of every list, pair or item can no longer be read.
_MOST_LISTS_IN_PAIRS, _MOST_LISTS_IN_MAPS, _MOST_LISTS_LEFT_OUT = 200, 4, 50
_MOST_ITEMS_IN_CONTRAST = 30
_MOST_CELLS_REFITTED = 1_000_000  # a fit for each list left out; more would take over ten seconds


@dataclass(frozen=True, kw_only=True)
class Analysis:
    function: Callable[..., Result]
    title: str
    source: Literal["for_consensus", "for_agreement", "for_null"]
    readings: Mapping[str, str]  # of the figures to show, by name
    keywords: Callable[[Sources, ReportOptions], dict[str, Any]] = lambda sources, options: {}
    why_not: Callable[[Sources], str | None] = lambda sources: None
    hides: Callable[[Result], Container[str]] = lambda result: ()  # figures that would say nothing

    @property
    def name(self) -> str:
        return self.function.__name__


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


def _too_many_pairs(sources: Sources) -> str | None:
    lists = len(sources.rankings.lists)
    too_many = f"{lists:,} lists make too many pairs to show."
    return too_many if lists > _MOST_LISTS_IN_PAIRS else None


def _lists_if_too_many(signal: Result) -> Container[str]:
    return {"lists"} if len(signal.side_tables()["lists"]["list"]) > _MOST_LISTS_IN_PAIRS else ()


def _nothing_to_screen(sources: Sources) -> str | None:
    if sources.rankings.total < FEWEST_ITEMS_TO_SCREEN and not sources.background:
        return f"It picks a few items out of many, and there are only {sources.rankings.total}."
    return _not_independent(sources)


def _too_many_items(sources: Sources) -> str | None:
    items = len(sources.rankings.items)
    if items > _MOST_ITEMS_IN_CONTRAST:
        return f"It tests every pair of a few items, and there are {items:,}."
    return _not_independent(sources)


def _not_independent(sources: Sources) -> str | None:
    shared = "It needs independent lists, and these were made from the same data."
    return shared if sources.is_raw else None


# In the order of the page.
ANALYSES = (
    Analysis(
        function=ranktool.null,
        title="Agreement against chance",
        source="for_null",
        keywords=lambda sources, options: chosen(options, "permutations", "background"),
        readings={
            "": "The bands show what shuffling gives. Lists that agree lie below the band for the "
            "spread of ranks, or above the band for shared items.",
            "background": "The bars show how well as many lists agree when they are drawn at random "
            "from yours and the background together. Lists that share more than what is usual lie "
            "to the right of the bars, in either plot.",
        },
    ),
    Analysis(
        function=ranktool.changepoint,
        title="Where agreement ends",
        source="for_null",
        keywords=lambda sources, options: chosen(options, "permutations", "resamples"),
        readings={
            "": "The curve is how far apart the lists rank the items that have appeared by each "
            "depth; lower is closer. A vertical line is where a rule says that agreement ends."
        },
    ),
    Analysis(
        function=ranktool.sra,
        title="How far apart the lists rank an item",
        source="for_agreement",
        readings={},
    ),
    Analysis(
        function=ranktool.overlap,
        title="What the tops of the lists share",
        source="for_agreement",
        keywords=_overlap_keywords,
        why_not=_too_many_pairs,
        readings={
            "": "At each depth, the share of the top that the lists have in common. Only what "
            "lies above the line for random lists is agreement.",
            "map": "Each point compares a depth in one list with a depth in the other, and a "
            "stronger colour is an overlap less likely by chance. Up–up and down–down are the "
            "same direction; the other two quadrants are opposite ones.",
        },
    ),
    Analysis(
        function=ranktool.bootstrap,
        title="The consensus, and how sure it is",
        source="for_consensus",
        keywords=lambda sources, options: chosen(options, "resamples"),
        readings={
            "": "Items further right are ranked higher. Each bar is a 95% interval: items whose "
            "bars overlap widely could change places."
        },
    ),
    Analysis(
        function=ranktool.aggregate,
        title="Items that rank high more often than chance",
        source="for_consensus",
        keywords=_aggregate_keywords,
        why_not=_nothing_to_screen,
        readings={
            "": "A row is an item and a column a list; each cell is the item's place there.",
            "background": "Items at the top left rank high everywhere. Those at the top right "
            "rank high in your lists alone; the surest of them are named.",
        },
    ),
    Analysis(
        function=ranktool.contrast,
        title="Which items really differ",
        source="for_consensus",
        why_not=_too_many_items,
        readings={
            "": "Items are placed by their mean rank, where 1 is best. Items that a bar joins "
            "were not told apart, which does not show that they are equal."
        },
    ),
    Analysis(
        function=ranktool.signal,
        title="What each list adds to the consensus",
        source="for_consensus",
        keywords=_signal_keywords,
        hides=_lists_if_too_many,
        readings={
            "lists": "A noisier list strays further from the consensus, and gets less weight. "
            "Lists that share a vote divide one list's weight between them.",
            "influence": "Each row is the consensus without that list. The further a dot lies "
            "from 1, the more the order depends on the list.",
        },
    ),
    Analysis(
        function=ranktool.compare,
        title="Which lists are alike",
        source="for_consensus",
        why_not=_too_many_pairs,
        readings={
            "": "Each cell compares two lists, and alike lists are side by side. A block is a "
            "family of lists; a pale row is a list that stands apart."
        },
    ),
    Analysis(
        function=ranktool.groups,
        hides=lambda result: {""} if result.summary["groups"] == 1 else (),
        title="Whether groups of lists differ",
        source="for_consensus",
        keywords=lambda sources, options: chosen(
            options, "known", *["permutations"] * bool(options.known)
        ),
        readings={
            "": "Each mark is a group's score for an item. Where the marks in a row lie far "
            "apart, the groups disagree on that item.",
            "evidence": "Each mark is how much better that many groups explain the lists than one "
            "does. A further group must gain clearly, and hold at least three lists.",
        },
    ),
)
