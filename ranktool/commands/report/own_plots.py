"""The pictures that only the report has. They are small, so that they are quick to draw."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ranktool.commands.null.run import NullResult
from ranktool.result import Table
from ranktool.write.plots.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    depth_axis,
    draw_curve,
    name_rows,
    new_axes,
)

_SIZE = 5.6, 3.0  # inches
_MOST_RATED, _MOST_NAMED = 100, 15


def shared_tops(null: NullResult) -> Figure:
    """What two lists share, beside chance. The scale is 0 to 100%, so slight agreement looks slight."""
    depths, observed, expected = null.tops.curves()
    figure, axes = new_axes(*_SIZE)
    chance = "By chance" if null.tops.null.random_lists is None else "With a shuffled outcome"
    axes.fill_between(depths, expected, color=GREY, alpha=0.3, linewidth=0)
    draw_curve(axes, depths, observed, color=BLUE, linewidth=2, label="Your lists", clip_on=False)
    draw_curve(axes, depths, expected, color=GREY, linestyle="--", marker=None, label=chance)
    at = depths == null.tops.usual_depth
    axes.vlines(depths[at], expected[at], observed[at], color=ORANGE, linewidth=4, zorder=1)
    depth_axis(axes, int(depths[-1]))
    axes.set(ylim=(0, 1.02), yticks=np.linspace(0, 1, 5), ylabel="Top that two lists share")
    axes.set_xlabel("Length of the top")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderpad=0, labelcolor=INK)
    return figure


def field_of_ratings(table: Table) -> Figure:
    """The ratings in their order, each with its interval."""
    rating, upper = table["rating"][:_MOST_RATED], table["rating_upper"][:_MOST_RATED]
    figure, axes = new_axes(*_SIZE)
    places = np.arange(1, len(rating) + 1)
    axes.errorbar(places, rating, upper - rating, fmt="o", markersize=3, linewidth=0.8, color=BLUE)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter("{x:,.0f}")
    count, scale = len(table["rating"]), "Place on the leaderboard"
    scale += f" (the top {_MOST_RATED} of {count:,})" if count > _MOST_RATED else ""
    axes.set(xlim=(0.5, len(rating) + 0.5), xlabel=scale, ylabel="Rating")
    return figure


def margins(table: Table) -> Figure:
    """The signal of the leading items, each with its interval."""
    signal, upper = table["signal"][:_MOST_NAMED], table["upper"][:_MOST_NAMED]
    figure, axes = new_axes(6.5, 0.9 + 0.22 * len(signal))
    axes.errorbar(signal, range(len(signal)), xerr=upper - signal, fmt="o", markersize=4)
    name_rows(axes, table["item"][:_MOST_NAMED])
    axes.xaxis.set_major_locator(MaxNLocator(5))
    if (count := len(table["item"])) > _MOST_NAMED:
        axes.set_title(f"The top {_MOST_NAMED} of {count:,}")
    axes.set_xlabel("Signal (0 is the average item, and higher is better)")
    return figure
