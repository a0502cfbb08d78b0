"""The overlap curves, the rank-biased overlap of each pair, and any maps."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ranktool.commands.overlap.map_tables import SIGNIFICANT, Maps
from ranktool.commands.overlap.run import OverlapResult
from ranktool.engine.overlap.maps import End, OverlapMap
from ranktool.rankings import Floats
from ranktool.write.plots import style
from ranktool.write.plots.heat_map import clustered_heat_map
from ranktool.write.plots.style import BLUE, GREEN, GREY, SEQUENTIAL, VERMILION

_MOST_DRAWN, _COLUMNS = 6, 3
_PEAK = f"Peak with an adjusted p of at most {SIGNIFICANT}"
_LOWEST_TOP = 6  # the colours reach at least this −log10 p, so chance's peaks of 2 to 4 stay dim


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
    figure, axes = style.new_axes()
    for column, name, colour, dashes in lines:
        style.draw_curve(
            axes, table["depth"], table[column], label=name, color=colour, linestyle=dashes
        )
    style.depth_axis(axes, len(table["depth"]))
    highest = max(table[column].max() for column, *_ in lines) or 1
    axes.set_ylim(-0.02 * highest, 1.05 * highest)
    axes.set_ylabel("Shared items ÷ depth")
    axes.set_title("Overlap of the tops of the lists")
    return style.with_legend(figure, 2)


def draw_maps(maps: Maps) -> Figure:
    """The maps; of many pairs, only those with the highest peaks."""
    drawable = [one for one in maps.maps if one.quadrants]
    highest = sorted(drawable, key=_height, reverse=True)[:_MOST_DRAWN]
    shown = sorted(highest, key=lambda one: one.lists)
    columns = min(len(shown), _COLUMNS)
    rows = -(-len(shown) // columns)
    side = 5 if len(shown) == 1 else 3.9
    figure = style.new_figure(side * columns + 1.2, side * rows + 0.7)
    scale = Normalize(0, max(_LOWEST_TOP, *map(_height, shown)))
    adjusted = {one.lists: p for one, p in zip(maps.maps, maps.adjusted, strict=True)}
    for place, one in enumerate(shown, 1):
        axes = figure.add_subplot(rows, columns, place)
        mesh = _draw_map(axes, one, adjusted[one.lists], scale)
        _mark_ends(axes, one, [style.label(maps.rankings.lists[j]) for j in one.lists])
    figure.colorbar(mesh, ax=figure.axes, label="−log10 p, not adjusted", shrink=0.8)
    which = f": the {len(shown)} highest of {len(drawable):,} pairs" * (len(shown) < len(drawable))
    figure.suptitle(f"Rank–rank overlap{which}")
    return style.with_legend(figure)


def _height(one: OverlapMap) -> float:
    return max(float(quadrant.log10_p.max()) for quadrant in one.quadrants)


def _draw_map(axes: Axes, one: OverlapMap, adjusted: list[float], scale: Normalize) -> QuadMesh:
    ends_a, ends_b = one.ends
    for quadrant, p in zip(one.quadrants, adjusted, strict=True):
        x, y = _edges(quadrant.a, ends_a), _edges(quadrant.b, ends_b)
        mesh = axes.pcolormesh(
            x, y, quadrant.log10_p.T, cmap=SEQUENTIAL, norm=scale, rasterized=True
        )
        if p <= SIGNIFICANT:
            i, j = quadrant.peak
            middle = x[i : i + 2].mean(), y[j : j + 2].mean()
            axes.plot(*middle, "+", color=VERMILION, markersize=9, mew=1.5, label=_PEAK)
    return mesh


def _mark_ends(axes: Axes, one: OverlapMap, names: list[str]) -> None:
    for axis, line, ends, name in zip(
        (axes.xaxis, axes.yaxis), (axes.axvline, axes.axhline), one.ends, names, strict=True
    ):
        turn = len(ends[0].rows) * (ends[0].name != "down")
        length = sum(len(end.rows) for end in ends)
        ticks = {
            _place(depth, end, ends): f"{depth:,.0f}"
            for end in ends
            for depth in MaxNLocator(6 // len(ends), integer=True).tick_values(0, len(end.rows))
            if 0 <= depth <= len(end.rows) - 0.07 * length * (len(ends) - 1)
        }
        axis.set_ticks(list(ticks))
        axis.set_major_formatter(FuncFormatter(lambda place, _, text=ticks: text.get(place, "")))
        if 0 < turn < length:
            line(turn, color=GREY, linewidth=1)
        signs = " | ".join(end.name for end in ends if end.name != "top")
        axis.set_label_text(f"{name}\ndepth{f' from each end: {signs}' if signs else ''}")
    axes.set_box_aspect(1)


def _edges(end: End, ends: list[End]) -> Floats:
    return np.array([_place(depth, end, ends) for depth in [0, *end.depths]])


def _place(depth: float, end: End, ends: list[End]) -> float:
    """The position on an axis that runs from the strongest rise to the strongest fall."""
    return float(sum(len(one.rows) for one in ends) - depth if end.name == "down" else depth)
