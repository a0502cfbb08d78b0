"""The analyses behind a report: when each fits, with which options of its own, and their results."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ranktool.commands.report.options import ReportOptions
from ranktool.commands.report.source import Source
from ranktool.engine.contrast.paired import lists_needed
from ranktool.engine.fewest import FEWEST_ITEMS
from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP
from ranktool.messages.wording import Remark, without_advice
from ranktool.pairs import Pairs
from ranktool.rankings import Rankings
from ranktool.read import Data
from ranktool.result import Result, Table
from ranktool.samples import Samples

# Past these sizes a picture of every list, pair or item can no longer be read.
_MOST_LISTS_IN_PAIRS, _MOST_LISTS_IN_MAPS, _MOST_ITEMS_IN_CONTRAST = 200, 4, 30
_FEWEST_ITEMS_IN_MAPS = 100
_FEWEST_LISTS_TO_THIN, _MOST_ITEMS_OF_A_BOARD = 6, 1000
# A fit for each list left out; more would take over a second.
_MOST_LISTS_LEFT_OUT, _MOST_CELLS_REFITTED = 50, 200_000
# The analysis whose answer the report gives on a topic. What any other says of it is left out.
_ANSWERED_BY = {"chance": "null", "camps": "groups", "lists": "signal"}
_WITH_THE_CONSENSUS = ("bootstrap", "signal")  # the others' orders are not the report's
_OWN_SELECTIONS = ("sra", "changepoint")  # their tables of items would rival the shortlist


@dataclass(frozen=True)
class Analysis:
    name: str  # of the command
    data: Data
    own: Mapping[str, Any] = field(default_factory=dict)  # options, beside the report's
    why_not: str | None = None
    shares: Literal["shuffles", "fit", "both"] | None = None  # with others, which then take turns
    builds_on: str = ""  # an earlier analysis whose result its `run` takes, to spare that work
    background: Rankings | None = None

    def takes_made_lists(self, options: ReportOptions) -> bool:
        """Whether its data are lists that the report has made from raw data."""
        return options.has_outcome and not isinstance(self.data, Samples)


def of_lists(source: Source, options: ReportOptions) -> Iterator[Analysis]:
    """Each is told of a direction that the report chose, so that its command gives the same."""
    is_chosen = source.directions and not options.direction
    for analysis in _of_lists(source):
        own: dict[str, str] = {"direction": source.directions[0]} if is_chosen else {}
        if len(source.directions) == 2 and analysis.name in ("null", "changepoint"):
            own["ends"] = "both"
        yield replace(analysis, own={**own, **analysis.own}, background=source.background)


def _of_lists(source: Source) -> Iterator[Analysis]:
    rankings = source.rankings
    lists, items = len(rankings.lists), len(rankings.items)
    tested = source.raw or rankings
    dependent = "It needs lists from separate data." if rankings.share_data else None
    untestable = None if source.raw else dependent
    yield Analysis("null", tested, {}, untestable, "shuffles")
    yield Analysis("changepoint", tested, {"rule": "fdr"}, untestable, "both", "null")
    yield Analysis("sra", rankings)

    too_many = f"{lists:,} lists make too many pairs." if lists > _MOST_LISTS_IN_PAIRS else None
    has_signs = rankings.signed_evidence is not None
    has_map = has_signs and lists <= _MOST_LISTS_IN_MAPS and rankings.total >= _FEWEST_ITEMS_IN_MAPS
    yield Analysis("overlap", rankings, {"map": True} if has_map else {}, too_many)

    yield Analysis("bootstrap", rankings, shares="fit")
    if source.background:  # its test is the same under any method, and this one is quick
        yield Analysis("aggregate", rankings, {"method": "rrf"})
    no_contrast = dependent or _too_few(lists, lists_needed(1, 0.05))
    if items > _MOST_ITEMS_IN_CONTRAST:
        no_contrast = f"It tests every pair of a few items, and there are {items:,}."
    yield Analysis("contrast", rankings, why_not=no_contrast)

    has_influence = _can_refit(rankings) and not dependent
    yield Analysis("signal", rankings, {"influence": True} if has_influence else {}, shares="fit")
    is_board = (
        lists >= _FEWEST_LISTS_TO_THIN
        and FEWEST_ITEMS < items <= _MOST_ITEMS_OF_A_BOARD
        and not (dependent or source.directions or rankings.below_cut.any())
    )
    fewest = {"fewest": True} if is_board else {}  # which alone needs the fit
    yield Analysis("compare", rankings, fewest, too_many, "fit" if fewest else None)
    no_camps = None if rankings.groups else _too_few(lists, 2 * FEWEST_IN_A_CAMP)
    yield Analysis("groups", rankings, why_not=dependent or no_camps, shares="fit")


def _can_refit(rankings: Rankings) -> bool:
    lists, items = len(rankings.lists), len(rankings.items)
    return 2 < lists <= _MOST_LISTS_LEFT_OUT and lists**2 * items <= _MOST_CELLS_REFITTED


def needs_only_replication(source: Source) -> bool:
    """Studies of effects get this part of `signal`'s influence even if they are too long to refit."""
    rankings = source.rankings
    are_few = 2 < len(rankings.lists) <= _MOST_LISTS_LEFT_OUT
    return bool(source.directions) and are_few and not (rankings.share_data or _can_refit(rankings))


def of_pairs(pairs: Pairs, options: ReportOptions) -> Iterator[Analysis]:
    yield Analysis("bootstrap", pairs)
    yield Analysis("contrast", pairs)
    if options.known:
        yield Analysis("groups", pairs)


def _too_few(lists: int, needed: int) -> str | None:
    return f"It takes at least {needed} lists, and there are {lists}." if lists < needed else None


class Parts:
    def __init__(
        self, planned: Iterable[Analysis], inspected: Table, options: ReportOptions
    ) -> None:
        self.analyses = {one.name: one for one in planned}
        self.inspected, self.options = inspected, options
        self.results: dict[str, Any] = {}  # each command's own kind of `Result`
        self.tables_of: dict[str, dict[str, Table]] = {}  # named as the single command's files
        self.left_out: dict[str, str] = {}  # why, for each analysis
        self.failures: dict[str, str] = {}

    def add(self, name: str, result: Result) -> None:
        others = {} if name in _OWN_SELECTIONS else result.checked_side_tables()
        named = {f"{name}_{key}": table for key, table in others.items()}
        self.results[name], self.tables_of[name] = result, {name: result.columns, **named}

    def put_in_order(self) -> None:
        """As they were planned, however their turns fell."""
        for found in self.results, self.left_out, self.failures:
            found.update({name: found.pop(name) for name in self.analyses if name in found})

    @property
    def tables(self) -> dict[str, Table]:
        own = (pair for name in self.results for pair in self.tables_of[name].items())
        return {"inspect": self.inspected, **dict(own)}

    @property
    def warnings(self) -> list[Remark]:
        """Each once, without its advice, and only where the report has no answer of its own."""
        kept = (
            warning
            for name, result in self.results.items()
            for warning in map(without_advice, result.warnings)
            if _ANSWERED_BY.get(warning.topic or "") not in self.results
            and (warning.topic != "order" or name in _WITH_THE_CONSENSUS)
        )
        return list(dict.fromkeys(kept))
