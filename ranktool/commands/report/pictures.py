"""The pictures of the page, and how each is read. Only those that say something are drawn."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ranktool.commands.report.analyses import MOST_LISTS_IN_PAIRS
from ranktool.commands.report.judgement import Judgement
from ranktool.commands.report.parts import Parts
from ranktool.write.images import render

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FIRST_SCREEN = "answer"
_DOTS_PER_INCH = 130  # sharp on a laptop, at half the bytes of a plot for print
_FEWEST_LISTS_COMPARED = 4


@dataclass(frozen=True)
class Plan:
    topic: str  # of the verdict that it stands under, or `FIRST_SCREEN`
    analysis: str
    draw: Callable[[], "Figure"]
    reading: str

    def figures(self) -> dict[str, "Figure"]:
        return {"": self.draw()}


@dataclass(frozen=True)
class Picture:
    topic: str
    png: bytes
    reading: str

    @property
    def width(self) -> int:
        """In CSS pixels, of which there are 96 to the inch."""
        return int.from_bytes(self.png[16:20]) * 96 // _DOTS_PER_INCH  # from the PNG's header


def drawn(plans: Iterable[Plan], parts: Parts) -> tuple[list[Picture], list[str]]:
    """The pictures and any warnings about them. One that fails is a failure, and loses no numbers."""
    pictures, warnings = [], []
    for plan in plans:
        try:
            images, said = render(plan.figures, "png", dpi=_DOTS_PER_INCH)
        except Exception as error:
            parts.fail(plan.analysis, error)
        else:
            pictures.append(Picture(plan.topic, images[""], plan.reading))
            warnings += said
    return pictures, list(dict.fromkeys(warnings))


def _plot(name: str, *arguments: Any) -> Callable[[], "Figure"]:
    """A call of "MODULE:FUNCTION" under `commands`, for later: matplotlib is slow to load."""
    module, function = name.split(":")
    return lambda: getattr(import_module(f"ranktool.commands.{module}"), function)(*arguments)


def for_lists(judged: Judgement, parts: Parts) -> Iterator[Plan]:
    yield from _on_agreement(judged, parts)
    yield from _on_items(parts)
    yield from _on_lists(parts)
    yield from _on_groups(parts)


def for_pairs(parts: Parts) -> Iterator[Plan]:
    board = parts.results["bootstrap"]
    yield Plan(
        FIRST_SCREEN,
        "bootstrap",
        _plot("report.own_plots:field_of_ratings", board.columns),
        "The ratings from the top down. Each bar is one item's 95% interval.",
    )
    yield Plan(
        "consensus",
        "bootstrap",
        _plot("shared.pairs.plot:leaderboard", board, board.shown),
        "Each bar is a 95% interval for one item's rating. Only differences between ratings mean "
        "anything.",
    )
    yield Plan(
        "consensus",
        "bootstrap",
        _plot("shared.pairs.plot:win_map", board, board.shown),
        "Each cell is the share of the points that the row's item would take from the column's on "
        "neutral ground, by their ratings. They need not have met.",
    )
    yield Plan(
        "pairs",
        "contrast",
        _plot("contrast.plot:matrix", parts.results["contrast"]),
        "A pair that is not told apart may still differ: its games are too few to say.",
    )
    yield from _on_groups(parts)


def _on_agreement(judged: Judgement, parts: Parts) -> Iterator[Plan]:
    if null := parts.results.get("null"):
        has_end = bool(judged.last_depth and judged.depth and not judged.depth.is_throughout)
        yield Plan(
            FIRST_SCREEN,
            "null",
            _plot("report.own_plots:shared_tops", null, judged.last_depth),
            "How much of their tops two lists share. Only what lies above the grey band is agreement."
            + " Past the shaded depth, too many of the single items would be chance." * has_end
            + " Gaps in the lists lower both lines." * (not null.lists.rankings.is_complete),
        )
    if null and null.summary["strength_grade"] in (None, "slight"):  # which the first hardly shows
        yield Plan(
            "agreement",
            "null",
            _plot("null.plot:against_chance", {"": null}),
            "The bands show what shuffling gives. Lists that agree lie below the band for the "
            "spread of ranks, or above the band for shared items. Both curves carry the top's "
            "agreement downward, so where they leave the band is no depth.",
        )
    if null and null.background:
        yield Plan(
            "background",
            "null",
            _plot("null.background_plot:against_background", {"": null.background.comparison}),
            "The bars show how well as many lists agree when they are drawn at random from yours "
            "and the background together. Lists that share more than what is usual lie to the "
            "right of the bars, in either plot.",
        )
    if parts.summary_of("overlap").get("map", {}).get("peak"):
        yield Plan(
            "agreement",
            "overlap",
            _plot("overlap.map_plot:draw_maps", parts.results["overlap"].maps),
            "Each point compares a depth in one list with a depth in the other, and a stronger "
            "colour is an overlap less likely by chance. Up–up and down–down are the same "
            "direction; the other two quadrants are opposite ones.",
        )


def _on_items(parts: Parts) -> Iterator[Plan]:
    if "background_rank" in parts.tables.get("aggregate", {}):
        yield Plan(
            "background",
            "aggregate",
            _plot("aggregate.plot:against_usual_ranks", parts.tables["aggregate"]),
            "Items at the top left rank high everywhere. Those at the top right rank high in your "
            "lists alone; the surest of them are named.",
        )
    if "bootstrap" in parts.results:
        yield Plan(
            "consensus",
            "bootstrap",
            _plot("report.own_plots:margins", parts.tables["bootstrap"]),
            "The margins between the items: those further right score higher. Each bar is a 95% "
            "interval for the score. Where the lists nearly all agree on an order, it can be sure "
            "even though the bars overlap.",
        )
    if contrast := parts.results.get("contrast"):
        yield Plan(
            "pairs",
            "contrast",
            _plot("contrast.plot:diagram", contrast),
            "A bar joins items that were not told apart. They are placed by their plain mean rank, "
            "which trusts all lists alike, so close items may stand in another order than above.",
        )


def _on_lists(parts: Parts) -> Iterator[Plan]:
    checks, lists = parts.summary_of("signal"), len(parts.inspected["list"])
    has_odd = any(checks.get(key) for key in ("poor_lists", "shared_votes", "dominant_lists"))
    if has_odd and lists <= MOST_LISTS_IN_PAIRS:
        yield Plan(
            "lists",
            "signal",
            _plot("signal.plot:noise_and_weights", parts.results["signal"].lists),
            "A noisier list strays further from the consensus, and gets less weight. Lists that "
            "share a vote divide one list's weight between them.",
        )
    if "compare" in parts.results and lists >= _FEWEST_LISTS_COMPARED and has_odd:
        yield Plan(
            "lists",
            "compare",
            _plot("compare.plot:likeness", parts.results["compare"]),
            "Each cell compares two lists, and alike lists are side by side. A block is a family of "
            "lists; a pale row is a list that stands apart.",
        )


def _on_groups(parts: Parts) -> Iterator[Plan]:
    if parts.summary_of("groups").get("groups", 1) > 1:
        yield Plan(
            "groups",
            "groups",
            _plot("groups.plot:dividing_items", parts.results["groups"]),
            "Each mark is a group's score for an item. Where the marks in a row lie far apart, the "
            "groups disagree on that item.",
        )
