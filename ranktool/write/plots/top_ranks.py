"""The top items' ranks in every list."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter

from ranktool.rankings import Indices, Rankings
from ranktool.write.plots.heat_map import name_columns, write_values
from ranktool.write.plots.style import GREY, SEQUENTIAL, label, name_rows, new_axes, widest_label

ITEMS, MOST_NUMBERED = 20, 25  # rows shown; lists whose cells have room for a number
_FEW_LISTS = 5
_BELOW = "#DDDDDD"
# Darkest at rank 1. The palest fifth is left out, as it would pass for an empty cell.
_COLOURS = ListedColormap(colormaps[SEQUENTIAL](np.linspace(0.85, 0.2, 256)))


def top_ranks(data: Rankings, order: Indices, basis: str) -> Figure:
    """A heat map of the first rows in `order`. `basis` says, in the title, what chose them."""
    rows = order[:ITEMS]
    first, lists = data.first[rows], len(data.lists)
    below = first > data.listed
    ranks = np.where((first > 0) & ~below, first / 2 + data.last[rows] / 2, np.nan)
    figure, axes = new_axes(_width(data.lists), 2.2 + 0.26 * len(rows))
    cells: dict[str, Any] = {"aspect": "auto", "interpolation": "nearest"}
    axes.imshow(np.where(below, 1, np.nan), cmap=ListedColormap([_BELOW]), **cells)
    scale = LogNorm(1, np.nanmax(ranks, initial=2))
    image = axes.imshow(ranks, cmap=_COLOURS, norm=scale, **cells)
    bar = figure.colorbar(
        image, label="Rank in the list", ticks=LogLocator(subs=(1, 2, 5)), format="%g"
    )
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    bar.ax.invert_yaxis()
    if lists <= MOST_NUMBERED:
        write_values(axes, image, ranks, ".7g", size=8)
    name_rows(axes, data.items[rows])
    name_columns(axes, data.lists)
    axes.set_title(f"The top {len(rows)} {basis}, in each list")
    kinds = [(below, _BELOW, "Below the cut"), (first == 0, "white", "Not assessed")]
    if keys := [
        Patch(facecolor=fill, edgecolor=GREY, label=text)
        for shown, fill, text in kinds
        if shown.any()
    ]:
        figure.legend(handles=keys, loc="outside lower center", ncols=2)
    return figure


def _width(lists: Sequence[str]) -> float:
    """In inches: room for a number in each cell, and for a few lists' names side by side."""
    margins, count = 3.5, len(lists)
    for_names = margins + count * widest_label(map(label, lists)) if count <= _FEW_LISTS else 0
    return min(max(7, margins + 0.45 * count, for_names), 14)
