"""The curve with each rule's depth, and the aid for choosing Hall–Schimek's distance."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ranktool.commands.changepoint.options import SHORTLIST
from ranktool.commands.changepoint.run import ChangepointResult
from ranktool.commands.null.plot import draw_bands
from ranktool.commands.shared.sets.result import SetsResult, sets_of
from ranktool.commands.sra.plot import agreement_axes
from ranktool.engine.agreement.hall_schimek import HallSchimek
from ranktool.write.plots import style
from ranktool.write.plots.style import GREEN, GREY, INK, ORANGE, PURPLE, SKY, VERMILION

_MARKS: dict[str, tuple[str, Any]] = {
    "jump": (GREEN, "-"),
    "null": (PURPLE, "--"),
    "threshold": (ORANGE, "-."),
    "hall-schimek": (SKY, ":"),
    "fdr": (VERMILION, (0, (5, 1, 1, 1, 1, 1))),
}

JOINS_SETS = True


def draw(result: ChangepointResult | SetsResult[ChangepointResult]) -> dict[str, Figure]:
    sets = sets_of(result)
    figure, grid = style.panels(len(sets))
    for axes, (name, one) in zip(grid, sets.items(), strict=True):
        _draw_depths(axes, one, with_numbers=len(sets) == 1)
        axes.set_title(style.label(name) or "Where agreement ends")
    figures = {"": style.with_legend(figure, 2)}
    pairwise = {name: one.found.pairwise for name, one in sets.items() if one.found.pairwise}
    if not pairwise:
        return figures
    distances, grid = style.panels(len(pairwise))
    for axes, (name, estimate) in zip(grid, pairwise.items(), strict=True):
        _draw_distances(axes, estimate)
        axes.set_title(style.label(name) or "Choose the distance at which the curve bends")
    return figures | {"distances": style.with_legend(distances)}


def _draw_depths(axes: Axes, result: ChangepointResult, *, with_numbers: bool) -> None:
    found = result.found
    depths = np.arange(1.0, len(found.search.curve.sra) + 1)
    style.draw_curve(axes, depths, found.search.curve.sra, color=INK, label="These lists", zorder=3)
    if found.tested:
        draw_bands(axes, found.tested)
    if found.options.threshold is not None:
        axes.axhline(found.options.threshold, color=GREY, linewidth=0.7)
    columns = result.columns
    bounds = np.column_stack([columns["depth_lower"], columns["depth_upper"]])
    intervals = dict(zip(columns["rule"], bounds, strict=True))
    for rule in [rule for rule in _MARKS if rule in intervals]:
        (colour, dashes), verdict = _MARKS[rule], result.summary[rule]
        depth = verdict["depth"]
        where = f"fails at depth {depth:,.0f}" if verdict["fails"] else "never fails"
        if math.isnan(depth):
            axes.plot([], [], " ", label=f"{rule}: no change point" if with_numbers else None)
            continue
        if rule == SHORTLIST:
            where = f"a shortlist of {verdict['items']:,}" if verdict["items"] else "no shortlist"
        text = f"{rule}: {where}" if with_numbers else rule
        axes.axvline(depth, color=colour, linestyle=dashes, label=text)
        lower, upper = intervals[rule]
        if lower < upper:
            height = 0.97 - 0.03 * list(_MARKS).index(rule)
            place = axes.get_xaxis_transform()
            axes.plot([lower, upper], [height] * 2, "|-", color=colour, transform=place)
    agreement_axes(axes, found.search.recipe.definition)


def _draw_distances(axes: Axes, estimate: HallSchimek) -> None:
    axes.plot(100 * estimate.disagreements, marker="o", markersize=3)
    axes.axvline(estimate.distance, color=GREY, linestyle="--", label="The distance used")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel("Distance allowed between two lists' ranks (positions)")
    axes.set_ylabel(f"Disagreements in the top {estimate.top} (%)")
    axes.set_ylim(0, 100)
