"""The leading items' ranks: in each list, or as ranges if the lists are many resamples."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter, PercentFormatter

from ranktool.engine.ranks import usual_top
from ranktool.engine.resamples import Resamples
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.result import Table, rows_of
from ranktool.write.plots import style
from ranktool.write.plots.heat_map import name_columns, write_values
from ranktool.write.plots.style import BLUE, GREY, INK, SEQUENTIAL, SKY

_LEVEL = 0.95
_DEEPEST_WITH_ALL_TICKS = 200
_ITEMS, _MOST_NUMBERED = 20, 25  # rows shown; lists whose cells have room for a number
_FEW_LISTS = 5
_BELOW = "#DDDDDD"
# Darkest at rank 1. The palest fifth is left out, as it would pass for an empty cell.
_COLOURS = ListedColormap(colormaps[SEQUENTIAL](np.linspace(0.85, 0.2, 256)))


def leading_items(rankings: Rankings, order: Indices, basis: str) -> Figure:
    """Each list's ranks, unless the lists are many resamples, which nobody tells apart."""
    if not rankings.share_data or len(rankings.lists) <= _MOST_NUMBERED:
        return _in_each_list(rankings, order, basis)
    resamples, rows, top = Resamples(rankings), order[:_ITEMS], usual_top(len(order))
    table = rows_of({"item": rankings.items, **resamples.columns(top, _LEVEL)}, rows)
    figure = ranges_and_shares(table, resamples.ranks[rows].T, top, _LEVEL)
    figure.suptitle(f"The top {len(rows)} {basis}, over {len(rankings.lists):,} lists")
    return figure


def ranges_and_shares(whole: Table, ranks: Floats, top: int, level: float) -> Figure:
    """`ranks` is lists × the first rows of the table."""
    table = rows_of(whole, slice(ranks.shape[1]))
    rows, deepest = np.arange(ranks.shape[1]), int(np.nanmax(ranks))
    figure = style.new_figure(7.5, 1.3 + 0.22 * len(rows))
    spread, often = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    heights = rows + np.linspace(-0.25, 0.25, len(ranks))[:, None]
    spread.plot(ranks.ravel(), heights.ravel(), ".", color=SKY, markersize=3, label="A list")
    middle = f"The middle {100 * level:g}%"
    spread.hlines(
        rows, table["rank_lower"], table["rank_upper"], color=INK, linewidth=1, label=middle
    )
    spread.plot(np.nanmedian(ranks, axis=0), rows, "o", color=INK, markersize=4, label="Median")
    style.depth_axis(spread, deepest, _DEEPEST_WITH_ALL_TICKS)
    spread.set_xlabel("Rank in a list")
    if whole["selected"].min() < 1:
        spread.set_xlabel("Rank in a list (the unselected share their mean rank)")
        often.barh(rows, table["selected"], 0.75, color="#CCCCCC", label="Selected")
    often.barh(rows, table["top_k_chance"], 0.45, color=BLUE, label=f"In the top {top:,}")
    often.set(xlim=(0, 1), xlabel="Share of the lists")
    often.xaxis.set_major_formatter(PercentFormatter(1))
    style.name_rows(spread, table["item"])
    return style.with_legend(figure, 5)


def _in_each_list(data: Rankings, order: Indices, basis: str) -> Figure:
    """A heat map of the first rows in `order`. `basis` says, in the title, what chose them."""
    rows = order[:_ITEMS]
    first, lists = data.first[rows], len(data.lists)
    below = first > data.listed
    ranks = np.where((first > 0) & ~below, first / 2 + data.last[rows] / 2, np.nan)
    figure, axes = style.new_axes(_width(data.lists), 2.2 + 0.26 * len(rows))
    cells: dict[str, Any] = {"aspect": "auto", "interpolation": "nearest"}
    axes.imshow(np.where(below, 1, np.nan), cmap=ListedColormap([_BELOW]), **cells)
    scale = LogNorm(1, np.nanmax(ranks, initial=2))
    image = axes.imshow(ranks, cmap=_COLOURS, norm=scale, **cells)
    bar = figure.colorbar(
        image, label="Rank in the list", ticks=LogLocator(subs=(1, 2, 5)), format="%g"
    )
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    bar.ax.invert_yaxis()
    if lists <= _MOST_NUMBERED:
        write_values(axes, image, ranks, ".7g", size=8)
    style.name_rows(axes, data.items[rows])
    name_columns(axes, data.lists)
    axes.set_title(f"The top {len(rows)} {basis}, in each list")
    kinds = [(below, _BELOW, "Below the cut"), (first == 0, "white", "Not assessed")]
    fills = [Patch(fc=fill, ec=GREY, label=text) for shown, fill, text in kinds if shown.any()]
    return style.with_legend(figure, 2, fills)


def _width(lists: Sequence[str]) -> float:
    """In inches: room for a number in each cell, and for a few lists' names side by side."""
    margins, count = 3.5, len(lists)
    for_names = (
        margins + count * style.widest_label(map(style.label, lists)) if count <= _FEW_LISTS else 0
    )
    return min(max(7, margins + 0.45 * count, for_names), 14)
