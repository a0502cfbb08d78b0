"""The pictures of the page, and how each is read. Only those that say something are drawn."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import numpy as np

from ranktool.commands.report.draft import Draft
from ranktool.commands.report.items import leading_rows
from ranktool.commands.report.leaders import SHOWN
from ranktool.commands.report.parts import Parts
from ranktool.write.images import DOTS_PER_INCH, render

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIRST_SCREEN = "answer"
_FEWEST_LISTS_COMPARED, _MOST_IN_A_SMALL_DIAGRAM, _MOST_IN_A_FOREST = 4, 16, 10


@dataclass(frozen=True)
class Plan:
    topic: str  # of the section that it stands under, or `FIRST_SCREEN`
    analysis: str
    draw: "Drawing"
    reading: str
    may_lead: bool = False  # it is small enough for the first screen

    def figures(self) -> dict[str, "Figure"]:
        return {"": self.draw()}


@dataclass(frozen=True)
class Picture:
    topic: str
    drawing: "Drawing"
    png: bytes
    reading: str

    @property
    def width(self) -> int:
        """In CSS pixels, of which there are 96 to the inch."""
        return int.from_bytes(self.png[16:20]) * 96 // DOTS_PER_INCH  # from the PNG's header


def drawn(plans: Iterable[Plan], parts: Parts) -> tuple[list[Picture], list[str]]:
    """The pictures and any warnings about them. One that fails is a failure, and loses no numbers."""
    pictures, warnings = [], []
    for plan in plans:
        try:
            images, said = render(plan.figures, "png")
        except Exception as error:
            parts.fail(plan.analysis, error)
        else:
            pictures.append(Picture(plan.topic, plan.draw, images[""], plan.reading))
            warnings += said
    return pictures, list(dict.fromkeys(warnings))


class Drawing:
    """A call of "MODULE:FUNCTION" under `commands`, for later: matplotlib is slow to load."""

    def __init__(self, path: str, *arguments: Any) -> None:
        self.path, self.arguments = path, arguments
        self.name = path.partition(":")[2].removeprefix("draw_")

    def __call__(self) -> "Figure":
        figure: Figure = resolve_name(f"ranktool.commands.{self.path}")(*self.arguments)
        return figure


def planned(draft: Draft) -> list[Plan]:
    """The first screen takes the first picture of the first question that has one for it."""
    answers, parts = draft.answers, draft.parts
    if draft.source:
        plans = [
            *_on_effects(draft),
            *_on_agreement(draft),
            *_on_resamples(draft),
            *_on_items(draft),
            *_on_lists(draft),
        ]
    else:
        plans = [*_on_ratings(parts)]
    if answers.known or (answers.camps and answers.camps.are_several):
        shown = (SHOWN,) if answers.known else ()
        draw = Drawing("groups.plot:dividing_items", parts.results["groups"], *shown)
        reading = (
            "Each mark is a group's score for an item. Where the marks in a row lie far apart, the "
            "groups disagree on that item."
        )
        plans.append(Plan("groups", "groups", draw, reading, may_lead=bool(answers.known)))
    topics = [section.topic for section in answers.sections()]
    plans = sorted(
        (one for one in plans if one.topic in topics), key=lambda one: topics.index(one.topic)
    )
    has_room = answers.known or not (draft.source and len(draft.source.directions) == 2)
    first = next((plan for plan in plans if plan.may_lead and has_room), None)
    return [replace(plan, topic=FIRST_SCREEN) if plan is first else plan for plan in plans]


def _on_ratings(parts: Parts) -> Iterator[Plan]:
    if board := parts.results.get("bootstrap"):
        yield Plan(
            "consensus",
            "bootstrap",
            Drawing("report.own_plots:field_of_ratings", board.columns),
            "The ratings from the top down. Each bar is one item's 95% interval.",
            may_lead=True,
        )
        yield Plan(
            "consensus",
            "bootstrap",
            Drawing("shared.pairs.plot:leaderboard", board, board.shown),
            "Each bar is a 95% interval for one item's rating. Only differences between ratings "
            "mean anything.",
        )
        yield Plan(
            "consensus",
            "bootstrap",
            Drawing("shared.pairs.plot:win_map", board, board.shown),
            "Each cell is the share of the points that the row's item would take from the column's "
            "on neutral ground, by their ratings. They need not have met. Any two items can be "
            "chosen under 'All the items'.",
        )
    yield Plan(
        "pairs",
        "contrast",
        Drawing("contrast.plot:matrix", parts.results.get("contrast")),
        "A pair that is not told apart may still differ: its games are too few to say.",
    )


def _on_effects(draft: Draft) -> Iterator[Plan]:
    source, pooled, items = draft.source, draft.answers.effects, draft.items
    if not (source and source.effects and pooled and pooled.scale and len(items["item"])):
        return
    lists, ends = source.rankings.lists, leading_rows(items, source, _MOST_IN_A_FOREST)
    effects = source.effects.take(items["row"], np.arange(len(lists)))
    yield Plan(
        "effects",
        "report",
        Drawing("report.forest_plot:forest", items, ends, effects, lists, pooled.scale),
        "Each row has one item's effect in every study."
        + " The black diamond is the pooled effect." * bool(pooled.columns),
    )


def _on_agreement(draft: Draft) -> Iterator[Plan]:
    results, agreement = draft.parts.results, draft.answers.agreement
    gap = (
        "The share beyond chance is the orange bar, as a part of the way from the grey area to 100%."
        if agreement and agreement.is_significant
        else "The gap between the lines may be chance."
    )
    yield Plan(
        "agreement",
        "null",
        Drawing("report.own_plots:shared_tops", results.get("null")),
        f"How much of their tops two lists share. {gap}",
        may_lead=True,
    )
    if draft.parts.summary_of("overlap").get("map", {}).get("peak"):
        yield Plan(
            "agreement",
            "overlap",
            Drawing("overlap.plot:draw_maps", results["overlap"].maps),
            "Each point compares a top of one list with a top of the other, and a stronger colour "
            "is an overlap less likely by chance. Up–up and down–down are the same direction; the "
            "other two quadrants are opposite ones.",
        )
    if draft.answers.background:
        comparison = results["null"].background.comparison
        yield Plan(
            "background",
            "null",
            Drawing("null.plot:against_background", {"": comparison}),
            "The bars show how well as many lists agree when they are drawn at random from yours "
            "and the background together. Lists that share more than what is usual lie to the "
            "right of the bars, in either plot.",
        )


def _on_resamples(draft: Draft) -> Iterator[Plan]:
    results = draft.parts.results
    yield Plan(
        "stability",
        "bootstrap",
        Drawing("bootstrap.plot:rank_ranges", results.get("bootstrap"), SHOWN),
        "Where the lists rank the leading items, and how often they choose each.",
        may_lead=True,
    )
    if "sra" in results:
        yield Plan(
            "stability",
            "sra",
            Drawing("sra.plot:agreement_curve", results["sra"]),
            "How far apart the lists rank the items that any of them has reached, at each depth.",
        )


def _on_items(draft: Draft) -> Iterator[Plan]:
    yield Plan(
        "specific",
        "aggregate",
        Drawing("aggregate.plot:against_usual_ranks", draft.items),
        "Items at the top left rank high everywhere. Those at the top right rank high in your "
        "lists alone; the surest of them are named.",
    )
    yield Plan(
        "consensus",
        "bootstrap",
        Drawing("report.own_plots:margins", draft.items),
        "The margins between the items: those further right score higher. Each bar is a 95% "
        "interval for the score. Where the lists nearly all agree on an order, it can be sure "
        "even though the bars overlap.",
    )
    yield Plan(
        "pairs",
        "contrast",
        Drawing("contrast.plot:diagram", draft.parts.results.get("contrast")),
        "A bar joins items that were not told apart. They are placed by their plain mean rank, "
        "which trusts all lists alike, so close items may stand in another order in the consensus.",
        may_lead=len(draft.items["item"]) <= _MOST_IN_A_SMALL_DIAGRAM,
    )


def _on_lists(draft: Draft) -> Iterator[Plan]:
    results, found = draft.parts.results, draft.parts.summary_of("signal")
    is_odd = any(map(found.get, ("poor_lists", "shared_votes", "dominant_lists")))
    if not (is_odd and "compare" in results):
        return
    yield Plan(
        "lists",
        "signal",
        Drawing("signal.plot:noise_and_weights", results["signal"].others["lists"]),
        "A noisier list strays further from the consensus, and gets less weight. Lists that "
        "share a vote divide one list's weight between them.",
    )
    if len(draft.parts.inspected["list"]) >= _FEWEST_LISTS_COMPARED:
        yield Plan(
            "lists",
            "compare",
            Drawing("compare.plot:likeness", results["compare"]),
            "Each cell compares two lists, and alike lists are side by side. A block is a family of "
            "lists; a pale row is a list that stands apart.",
        )
