"""The page's pictures as figures of their own, and those that only the report has."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ranktool.commands.report.finish import Report
from ranktool.effects import Effects
from ranktool.engine.agreement.strength import Tops
from ranktool.messages.wording import estimate
from ranktool.rankings import Floats, Indices
from ranktool.result import Table, rows_of
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, COLOURS, GREY, INK, ORANGE

_SIZE = 5.6, 3.0  # inches; small, so that they are quick to draw
_MOST_RATED, _MOST_NAMED = 100, 15
_MOST_COLOURED = 12  # studies; more are all grey
_Z_OF_95 = 1.96


def draw(report: Report) -> dict[str, Figure]:
    return {name: picture.draw()[""] for name, picture in report.pictures.items()}


draw_pairs = draw


def shared_tops(tops: Tops) -> Figure:
    """What two lists share, beside chance. The scale is 0 to 100%, so slight agreement looks slight."""
    depths, observed, expected = tops.curves()
    figure, axes = style.new_axes(*_SIZE)
    chance = "By chance" if tops.null.random_lists is None else "With a shuffled outcome"
    axes.fill_between(depths, expected, color=GREY, alpha=0.3, linewidth=0)
    style.draw_curve(
        axes, depths, observed, color=BLUE, linewidth=2, label="Your lists", clip_on=False
    )
    style.draw_curve(axes, depths, expected, color=GREY, linestyle="--", marker=None, label=chance)
    at = depths == tops.usual_depth
    axes.vlines(depths[at], expected[at], observed[at], color=ORANGE, linewidth=4, zorder=1)
    style.depth_axis(axes, int(depths[-1]))
    axes.set(ylim=(0, 1.02), yticks=np.linspace(0, 1, 5), ylabel="Top that two lists share")
    axes.set_xlabel("Length of the top")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderpad=0, labelcolor=INK)
    return figure


def field_of_ratings(table: Table) -> Figure:
    """The ratings in their order, each with its interval."""
    rating, upper = table["rating"][:_MOST_RATED], table["rating_upper"][:_MOST_RATED]
    figure, axes = style.new_axes(*_SIZE)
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
    figure, axes = style.new_axes(6.5, 0.9 + 0.22 * len(signal))
    style.draw_intervals(axes, signal, upper - signal)
    style.name_rows(axes, table["item"][:_MOST_NAMED])
    axes.xaxis.set_major_locator(MaxNLocator(5))
    if (count := len(table["item"])) > _MOST_NAMED:
        axes.set_title(f"The top {_MOST_NAMED} of {count:,}")
    axes.set_xlabel("Signal (0 is the average item, and higher is better)")
    return figure


def forest(
    items: Table, ends: Mapping[str, Indices], effects: Effects, lists: Sequence[str], scale: str
) -> Figure:
    """Each study's effect on the leading items, whose rows `ends` has under each title.

    The `effects` have the rows of the `items`.
    """
    row_height = min(0.22 + 0.045 * len(lists), 0.6)
    figure = style.new_figure(5.6 * len(ends), 1.4 + row_height * max(map(len, ends.values())))
    for place, (title, rows) in enumerate(ends.items(), 1):
        axes = figure.add_subplot(1, len(ends), place)
        axes.axvline(0, color=GREY, linewidth=0.8)
        for row in range(0, len(rows), 2):
            axes.axhspan(row - 0.5, row + 0.5, color=GREY, alpha=0.1, linewidth=0)
        _draw_studies(axes, effects.values[rows], effects.errors[rows], lists)
        style.name_rows(axes, items["item"][rows])
        if "effect" in items:
            _draw_pooled(axes, rows_of(items, rows))
        axes.set(title=title, xlabel=f"{scale[0].upper()}{scale[1:]}, with 95% intervals")
    return style.with_legend(figure, 3 * len(ends))


def _draw_studies(axes: Axes, values: Floats, errors: Floats, lists: Sequence[str]) -> None:
    is_named = len(lists) <= _MOST_COLOURED
    offsets, colours = np.linspace(-0.38, 0.16, len(lists)), cycle(COLOURS if is_named else [GREY])
    for j, name in enumerate(lists):
        marker = "s" if is_named and j >= len(COLOURS) else "o"
        look = {"fmt": marker, "color": next(colours), "markersize": 3, "linewidth": 0.7}
        reach = np.nan_to_num(_Z_OF_95 * errors[:, j])
        text = style.label(name) if is_named else "A study"
        style.draw_intervals(axes, values[:, j], reach, offsets[j], label=text, **look)


def _draw_pooled(axes: Axes, items: Table) -> None:
    effect, lower, upper = (items[f"effect{end}"] for end in ("", "_lower", "_upper"))
    look = {"fmt": "D", "color": INK, "markersize": 4.5, "linewidth": 1.6}
    style.draw_intervals(axes, effect, upper - effect, 0.34, label="Pooled", **look)
    texts = [
        f"{estimate(mean)} ({estimate(low)} to {estimate(high)})" * np.isfinite(mean).item()
        + f"\nI² {share:.0%}" * np.isfinite(share).item()
        for mean, low, high, share in zip(effect, lower, upper, items["i_squared"], strict=True)
    ]
    beside = axes.secondary_yaxis("right")
    beside.set_yticks(range(len(texts)), [text.replace("-", "−") for text in texts], fontsize=8)
    beside.tick_params(length=0)
    beside.spines["right"].set_visible(False)
