"""Where the lists put the top of the consensus, and where a background usually puts it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ranktool.answers.agreement import specific_rows
from ranktool.commands.aggregate.findings import DISCOVERY_RATE
from ranktool.commands.aggregate.run import AggregateResult
from ranktool.commands.shared.rank_ranges import leading_items
from ranktool.rankings import Floats, Names
from ranktool.result import Table
from ranktool.write.plots import style
from ranktool.write.plots.style import GREY, INK, VERMILION

_MOST_LABELS, _LEADERS, _MOST_POINTS = 20, 50, 30_000


def draw(result: AggregateResult) -> dict[str, Figure]:
    figures = {"": leading_items(result.ranked.rankings, result.ranked.order, "of the consensus")}
    if "background_rank" in result.columns:
        figures["background"] = against_usual_ranks(result.columns)
    return figures


def against_usual_ranks(table: Table) -> Figure:
    usual, ranks, specific = table["background_rank"], table["rank"], specific_rows(table)
    figure, axes = style.new_axes(7.5, 6)
    others = np.setdiff1d(np.arange(min(len(ranks), _MOST_POINTS)), specific)
    size = np.where(ranks[others] <= _LEADERS, 22, 6)
    faint: dict[str, Any] = {"alpha": 0.5, "linewidth": 0, "rasterized": True}
    axes.scatter(usual[others], ranks[others], size, GREY, label="Other items", **faint)
    higher = f"Higher than usual (q ≤ {DISCOVERY_RATE:g}): {len(specific):,}"
    axes.scatter(usual[specific], ranks[specific], 22, VERMILION, linewidth=0, label=higher)
    ends = 0.8, 1.25 * max(ranks.max(), np.nanmax(usual, initial=1))
    axes.plot(ends, ends, color=INK, linewidth=0.8, linestyle="--", label="The same rank")
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends[::-1])
    style.whole_numbers(axes.xaxis, axes.yaxis)
    axes.set(xlabel="Usual rank, in the background", ylabel="Rank in your lists' consensus")
    axes.set_title("What is specific to your lists, and what is always there")
    named = specific[:_MOST_LABELS]
    named = named[np.argsort(ranks[named], kind="stable")]
    _name_in_margin(axes, table["item"][named], usual[named], ranks[named])
    return style.with_legend(figure)


def _name_in_margin(axes: Axes, names: Names, x: Floats, y: Floats) -> None:
    """In a column to the right, where no name hides a point or another name."""
    leader = {"arrowstyle": "-", "color": VERMILION, "linewidth": 0.4, "relpos": (0, 0.5)}
    for row, (name, *point) in enumerate(zip(names, x, y, strict=True)):
        place = 1.04, 0.98 - row / (_MOST_LABELS + 4)
        axes.annotate(
            style.label(name),
            (point[0], point[1]),
            place,
            textcoords="axes fraction",
            fontsize=9,
            verticalalignment="center",
            arrowprops=leader,
        )
