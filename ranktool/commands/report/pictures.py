"""The pictures of the page, and how each is read. Only those that say something are drawn."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import numpy as np

from ranktool.commands.report.analyses import Parts
from ranktool.commands.report.draft import Draft, leading_rows
from ranktool.commands.report.source import Source
from ranktool.write.images import DOTS_PER_INCH, render

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIRST_SCREEN, SHOWN = "answer", 8  # its topic, and how many items it has room for
_FEWEST_LISTS_COMPARED, _MOST_IN_A_SMALL_DIAGRAM, _MOST_IN_A_FOREST = 4, 16, 10
_ODD_LISTS = "poor_lists", "dominant_lists", "shared_votes"
_READINGS = {
    "field_of_ratings": "The ratings from the top down. Each bar is one item's 95% interval.",
    "leaderboard": "Each bar is a 95% interval for one item's rating. Only differences between "
    "ratings mean anything.",
    "win_map": "Each cell is the share of the points that the row's item would take from the "
    "column's on neutral ground, by their ratings. They need not have met. Any two items can be "
    "chosen under 'All the items'.",
    "matrix": "A pair that is not told apart may still differ: its games are too few to say.",
    "forest": "Each row has one item's effect in every study.",
    "shared_tops": "How much of their tops two lists share.",
    "maps": "Each point compares a top of one list with a top of the other, and a stronger colour "
    "is an overlap less likely by chance. Up–up and down–down are the same direction; the other two "
    "quadrants are opposite ones.",
    "against_background": "The bars show how well as many lists agree when they are drawn at "
    "random from yours and the background together. Lists that share more than what is usual lie to "
    "the right of the bars, in either plot.",
    "rank_ranges": "Where the lists rank the leading items, and how often they choose each.",
    "agreement_curve": "How far apart the lists rank the items that any of them has reached, at "
    "each depth.",
    "against_usual_ranks": "Items at the top left rank high everywhere. Those at the top right "
    "rank high in your lists alone; the surest of them are named.",
    "margins": "The margins between the items: those further right score higher. Each bar is a 95% "
    "interval for the score. Where the lists nearly all agree on an order, it can be sure even "
    "though the bars overlap.",
    "diagram": "A bar joins items that were not told apart. They are placed by their plain mean "
    "rank, which trusts all lists alike, so close items may stand in another order in the consensus.",
    "noise_and_weights": "A noisier list strays further from the consensus, and gets less weight. "
    "Lists that share a vote divide one list's weight between them.",
    "likeness": "Each cell compares two lists, and alike lists are side by side. A block is a "
    "family of lists; a pale row is a list that stands apart.",
    "dividing_items": "Each mark is a group's score for an item. Where the marks in a row lie far "
    "apart, the groups disagree on that item.",
}
_POOLED = " The black diamond is the pooled effect."
_BEYOND_CHANCE = (
    " The share beyond chance is the orange bar, as a part of the way from the grey area to 100%."
)
_MAY_BE_CHANCE = " The gap between the lines may be chance."


@dataclass(frozen=True)
class Picture:
    topic: str  # of the section that it stands under, or `FIRST_SCREEN`
    function: str  # as "module:name" under `commands`, so that only what is drawn is loaded
    arguments: Sequence[Any]
    further_reading: str = ""
    may_lead: bool = False  # it is small enough for the first screen
    png: bytes = b""  # once it is drawn

    @property
    def name(self) -> str:
        return self.function.partition(":")[2].removeprefix("draw_")

    @property
    def reading(self) -> str:
        return _READINGS[self.name] + self.further_reading

    @property
    def width(self) -> int:
        """In CSS pixels, of which there are 96 to the inch."""
        return int.from_bytes(self.png[16:20]) * 96 // DOTS_PER_INCH  # from the PNG's header

    def draw(self) -> dict[str, "Figure"]:
        return {"": resolve_name(f"ranktool.commands.{self.function}")(*self.arguments)}


def drawn(plans: Iterable[Picture], parts: Parts) -> tuple[list[Picture], list[str]]:
    """The pictures and any warnings about them. One that fails is a failure, and loses no numbers."""
    pictures, warnings = [], []
    for plan in plans:
        try:
            images, said = render(plan.draw, "png")
        except Exception as error:
            parts.failures[plan.name] = f"The picture '{plan.name}' could not be drawn ({error!r})."
        else:
            pictures.append(replace(plan, png=images[""]))
            warnings += said
    return pictures, list(dict.fromkeys(warnings))


def planned(draft: Draft) -> list[Picture]:
    """The first screen takes the first picture of the first question that has one for it."""
    answers, source, results = draft.answers, draft.source, draft.parts.results
    every = [*(_of_lists(draft, source) if source else _of_ratings(results))]
    if answers.known or (answers.camps and answers.camps.are_several):
        shown = [results["groups"], SHOWN] if answers.known else [results["groups"]]
        is_small = bool(answers.known)
        every.append(Picture("groups", "groups.plot:dividing_items", shown, may_lead=is_small))
    plans = [one for section in answers.sections() for one in every if one.topic == section.topic]
    has_room = answers.known or not (source and len(source.directions) == 2)
    first = next((plan for plan in plans if plan.may_lead and has_room), None)
    return [replace(plan, topic=FIRST_SCREEN) if plan is first else plan for plan in plans]


def _of_ratings(results: Mapping[str, Any]) -> Iterator[Picture]:
    if board := results.get("bootstrap"):
        yield Picture("consensus", "report.plot:field_of_ratings", [board.columns], may_lead=True)
        yield Picture("consensus", "shared.pairs.plot:leaderboard", [board])
        yield Picture("consensus", "shared.pairs.plot:win_map", [board])
    yield Picture("pairs", "contrast.plot:matrix", [results.get("contrast")])


def _of_lists(draft: Draft, source: Source) -> Iterator[Picture]:
    """Those whose section the page lacks are dropped later."""
    answers, items, result = draft.answers, draft.items, draft.parts.results.get
    lists, pooled = source.rankings.lists, answers.effects
    if source.effects and pooled and pooled.scale and len(items["item"]):
        effects = source.effects.take(items["row"], np.arange(len(lists)))
        shown = items, leading_rows(items, source, _MOST_IN_A_FOREST), effects, lists, pooled.scale
        yield Picture("effects", "report.plot:forest", shown, _POOLED if pooled.columns else "")
    if null := result("null"):
        gap = _BEYOND_CHANCE if null.answer.is_significant else _MAY_BE_CHANCE
        yield Picture("agreement", "report.plot:shared_tops", [null.tops], gap, may_lead=True)
    if null and null.background:
        comparisons = {"": null.background.comparison}
        yield Picture("background", "null.plot:against_background", [comparisons])
    if (overlap := result("overlap")) and overlap.maps and overlap.summary["map"]["peak"]:
        yield Picture("agreement", "overlap.plot:draw_maps", [overlap.maps])
    resamples = [result("bootstrap"), SHOWN]
    yield Picture("stability", "bootstrap.plot:rank_ranges", resamples, may_lead=True)
    if sra := result("sra"):
        yield Picture("stability", "sra.plot:agreement_curve", [sra])
    yield Picture("specific", "aggregate.plot:against_usual_ranks", [items])
    yield Picture("consensus", "report.plot:margins", [items])
    is_small = len(items["item"]) <= _MOST_IN_A_SMALL_DIAGRAM
    yield Picture("pairs", "contrast.plot:diagram", [result("contrast")], may_lead=is_small)
    signal, compare = result("signal"), result("compare")
    if signal and compare and any(signal.summary[key] for key in _ODD_LISTS):
        yield Picture("lists", "signal.plot:noise_and_weights", [signal.others["lists"]])
        if len(lists) >= _FEWEST_LISTS_COMPARED:
            yield Picture("lists", "compare.plot:likeness", [compare])
