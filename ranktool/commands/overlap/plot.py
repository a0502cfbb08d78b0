"""The overlap curves, the rank-biased overlap of each pair, and any maps."""

from matplotlib.figure import Figure

from ranktool.commands.overlap.map_plot import draw_maps
from ranktool.commands.overlap.run import OverlapResult
from ranktool.write.plots.heat_map import clustered_heat_map
from ranktool.write.plots.style import (
    BLUE,
    GREEN,
    VERMILION,
    depth_axis,
    draw_curve,
    legend,
    new_axes,
)


def draw(result: OverlapResult) -> dict[str, Figure]:
    figures = {"": _curves(result)}
    if result.pairs is not None:
        title = f"Rank-biased overlap (persistence {result.persistence:g})"
        figures["pairs"] = clustered_heat_map(
            result.pairs["rbo_extrapolated"], result.rankings.lists, title, "Extrapolated RBO"
        )
    if result.maps and result.summary["map"]["peak"]:
        figures["map"] = draw_maps(result.maps)
    return figures


def _curves(result: OverlapResult) -> Figure:
    table, lists = result.columns, len(result.rankings.lists)
    at_least = result.resolved["at_least"]
    which = "all the lists" if at_least == lists else f"at least {at_least:,} lists"
    lines = [
        ("overlap", f"In {which}", BLUE, "-"),
        ("average_overlap", "Its running mean", VERMILION, "-."),
        ("expected", f"In {which}, by chance", BLUE, ":"),
    ]
    if lists > 2:
        lines += [
            ("pair_overlap", "In two lists, on average", GREEN, "-"),
            ("pair_expected", "In two lists, by chance", GREEN, ":"),
        ]
    figure, axes = new_axes()
    for column, name, colour, style in lines:
        draw_curve(axes, table["depth"], table[column], label=name, color=colour, linestyle=style)
    depth_axis(axes, len(table["depth"]))
    highest = max(table[column].max() for column, *_ in lines) or 1
    axes.set_ylim(-0.02 * highest, 1.05 * highest)
    axes.set_ylabel("Shared items ÷ depth")
    axes.set_title("Overlap of the tops of the lists")
    legend(figure, 2)
    return figure
