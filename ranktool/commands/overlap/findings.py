"""How much the tops of the lists share, in words."""

from collections.abc import Mapping
from typing import Any

from ranktool.messages.wording import by_chance, counted, figure, lines, quoted


def of_enough_lists(summary: Mapping[str, Any], at_least: int, lists: int) -> str:
    which = f"all {lists:,}" if at_least == lists else f"at least {at_least:,} of the {lists:,}"
    return (
        f"The top {summary['depth']:,} of {'both' if at_least == lists == 2 else which} lists "
        f"share {counted(summary['shared'], 'item')}; random lists would share "
        f"{by_chance(summary['shared_by_chance'])}."
    )


def of_many_lists(summary: Mapping[str, Any], lists: int, typical_assessors: float) -> str:
    """The finding for many lists: pairs and majorities first, as few items are in all."""
    shared, majority = summary["pair_shared"], summary["majority_shared"]
    pairs = (
        f"In their top {summary['depth']:,}, two lists share {figure(shared)} "
        f"item{'' if shared == 1 else 's'} on average; random lists would share "
        f"{by_chance(summary['pair_shared_by_chance'])}."
    )
    if typical_assessors < summary["majority"]:  # so few items could be high in a majority
        return lines(pairs, "Most items were not assessed by a majority of the lists.")
    most = f"at least {summary['majority']:,} of the {lists:,} lists"
    if majority < 0.5:
        return lines(pairs, f"No item is that high in a majority ({most}).")
    in_all = "none in all of them"
    if summary["shared"] >= 0.5:
        in_all = (
            f"{figure(summary['shared'])} in all of them "
            f"({by_chance(summary['shared_by_chance'])} by chance)"
        )
    return lines(
        pairs,
        f"{counted(majority, 'item')} {'is' if majority == 1 else 'are'} that high in "
        f"{most} ({by_chance(summary['majority_shared_by_chance'])} by chance), and {in_all}.",
    )


def of_maps(summary: Mapping[str, Any]) -> str:
    peak, pairs = summary["peak"], summary["pairs"]
    if peak is None:
        return "No two lists rank the same items, so there is no map."
    p = "p < 1e-300" if peak["p_adjusted"] < 1e-300 else f"p = {peak['p_adjusted']:.2g}"
    if not summary["significant"]:
        search = "the map" if pairs == 1 else f"the maps of all {pairs:,} pairs of lists"
        return f"No peak stands out from chance, allowing for the search over {search} ({p})."
    a, b = quoted(peak["list_a"]), quoted(peak["list_b"])
    side_a, side_b = (
        "" if side == "top" else f" going {side}" for side in peak["quadrant"].split("-")
    )
    highest = (
        f"At the map's highest peak, the top {peak['depth_a']:,}{side_a} in {a} and the top "
        f"{peak['depth_b']:,}{side_b} in {b} share {counted(peak['shared'], 'item')}, against "
        f"{by_chance(peak['shared_expected'])} by chance (adjusted {p})."
    )
    together, opposite = summary["concordant_pairs"], summary["discordant_pairs"]
    if not summary["signed"]:
        count = f"{together:,} of the {pairs:,} pairs of lists have a significant peak."
        return lines(count * (pairs > 1), highest)
    if pairs > 1:
        return lines(
            f"Of the {pairs:,} pairs of lists, {together:,} have a significant peak in "
            f"the same direction, and {opposite:,} in opposite directions.",
            highest,
        )
    if together and opposite:
        return lines("The lists overlap both in the same and in opposite directions.", highest)
    way = "the same direction" if together else "opposite directions"
    return lines(f"The lists overlap only in {way}.", highest)
