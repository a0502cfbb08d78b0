"""The top items' ranks in every list."""

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, NullFormatter

from ranktool.rankings import Indices, Rankings
from ranktool.write.plots.heat_map import name_columns
from ranktool.write.plots.style import GREY, INK, SEQUENTIAL, name_rows, new_figure

_ITEMS, _MOST_NUMBERED = 20, 25
_BELOW = "#DDDDDD"


def top_ranks(data: Rankings, order: Indices, basis: str) -> Figure:
    rows = order[:_ITEMS]
    first, lists = data.first[rows], len(data.lists)
    below = first > data.listed
    ranks = np.where((first > 0) & ~below, first / 2 + data.last[rows] / 2, np.nan)
    figure = new_figure(max(7, min(3.5 + 0.4 * lists, 13)), 2.2 + 0.26 * len(rows))
    axes = figure.subplots()
    cells: dict[str, Any] = {"aspect": "auto", "interpolation": "nearest"}
    axes.imshow(np.where(below, 1, np.nan), cmap=ListedColormap([_BELOW]), **cells)
    scale = LogNorm(1, max(2, data.listed.max()))
    image = axes.imshow(ranks, cmap=f"{SEQUENTIAL}_r", norm=scale, **cells)
    bar = figure.colorbar(
        image, label="Rank in the list", ticks=LogLocator(subs=(1, 2, 5)), format="%g"
    )
    bar.ax.yaxis.set_minor_formatter(NullFormatter())
    bar.ax.invert_yaxis()
    for row, column in np.argwhere(~np.isnan(ranks)) if lists <= _MOST_NUMBERED else ():
        ink = "white" if scale(ranks[row, column]) > 0.45 else INK
        axes.text(
            column, row, f"{ranks[row, column]:.7g}", ha="center", va="center", size=8, color=ink
        )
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
