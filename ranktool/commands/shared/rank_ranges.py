"""The plot for lists from one data set: each leading item's ranks, and how often it is chosen."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, PercentFormatter

from ranktool.engine.ranks import usual_top
from ranktool.engine.resamples import Resamples
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.result import Table, rows_of
from ranktool.write.plots.style import BLUE, INK, SKY, depth_axis, legend, name_rows, new_figure
from ranktool.write.plots.top_ranks import ITEMS, MOST_NUMBERED, top_ranks

_LEVEL = 0.95
_DEEPEST_WITH_ALL_TICKS = 200


def leading_items(rankings: Rankings, order: Indices, basis: str) -> Figure:
    """Each list's ranks, unless the lists are many resamples, which nobody tells apart."""
    if not rankings.share_data or len(rankings.lists) <= MOST_NUMBERED:
        return top_ranks(rankings, order, basis)
    resamples, rows, top = Resamples(rankings), order[:ITEMS], usual_top(len(order))
    columns = {"item": rankings.items, **resamples.columns(top, _LEVEL)}
    table = rows_of(columns, rows)
    figure = ranges_and_shares(table, resamples.ranks[rows].T, top, _LEVEL)
    figure.suptitle(f"The top {len(rows)} {basis}, over {len(rankings.lists):,} lists")
    return figure


def ranges_and_shares(whole: Table, ranks: Floats, top: int, level: float) -> Figure:
    """`ranks` is lists × the first rows of the table."""
    table = {name: column[: ranks.shape[1]] for name, column in whole.items()}
    rows, deepest = np.arange(ranks.shape[1]), int(np.nanmax(ranks))
    figure = new_figure(7.5, 1.3 + 0.22 * len(rows))
    spread, often = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    heights = rows + np.linspace(-0.25, 0.25, len(ranks))[:, None]
    spread.plot(ranks.ravel(), heights.ravel(), ".", color=SKY, markersize=3, label="A list")
    middle = f"The middle {100 * level:g}%"
    spread.hlines(
        rows, table["rank_lower"], table["rank_upper"], color=INK, linewidth=1, label=middle
    )
    spread.plot(np.nanmedian(ranks, axis=0), rows, "o", color=INK, markersize=4, label="Median")
    depth_axis(spread, deepest)
    if deepest > _DEEPEST_WITH_ALL_TICKS:
        spread.xaxis.set_major_locator(LogLocator())
    spread.set_xlabel("Rank in a list")
    if whole["selected"].min() < 1:
        spread.set_xlabel("Rank in a list (the unselected share their mean rank)")
        often.barh(rows, table["selected"], 0.75, color="#CCCCCC", label="Selected")
    often.barh(rows, table["top_k_chance"], 0.45, color=BLUE, label=f"In the top {top:,}")
    often.set(xlim=(0, 1), xlabel="Share of the lists")
    often.xaxis.set_major_formatter(PercentFormatter(1))
    name_rows(spread, table["item"])
    legend(figure, 5)
    return figure
