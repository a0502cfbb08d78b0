"""The thesis's violins, and the stability of the order."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, PercentFormatter

from ranktool.commands.bootstrap.result import BootstrapResult
from ranktool.commands.signal.plot import item_rows
from ranktool.engine.signal.stability import stability
from ranktool.rankings import Floats
from ranktool.result import Table
from ranktool.write.plots.heat_map import heat_map
from ranktool.write.plots.style import BLUE, INK, SKY, depth_axis, legend, name_rows, new_figure


def draw(result: BootstrapResult) -> dict[str, Figure]:
    shown = result.draws.shape[1]
    if result.stability:
        return {"": rank_ranges(result), "stability": stability_map(result.columns, shown)}
    figure, axes, top = item_rows(result.columns, shown)
    for row, draws in enumerate(result.draws.T):
        width = draws.std() * len(draws) ** -0.2  # Scott's rule
        grid = np.linspace(draws.min() - width, draws.max() + width, 80)
        density = np.exp(-0.5 * ((grid[:, None] - draws) / width) ** 2).sum(axis=1)
        half = 0.42 * density / density.max()
        axes.fill_between(grid, row - half, row + half, color=SKY, linewidth=0, label="Replicates")
    interval = whiskers(top, "signal", "")
    text = f"Signal and {100 * result.level:g}% interval"
    axes.errorbar(
        top["signal"],
        range(shown),
        xerr=interval,
        fmt="o",
        markersize=3,
        linewidth=1,
        color=INK,
        label=text,
    )
    legend(figure)
    return {"": figure, "stability": stability_map(result.columns, shown)}


def rank_ranges(result: BootstrapResult, most: int | None = None) -> Figure:
    """For lists from one data set: each leading item's ranks, and how often it is chosen."""
    ranks, k = result.draws[:, :most], result.summary["top_k"]
    table = {name: column[: ranks.shape[1]] for name, column in result.columns.items()}
    rows = np.arange(ranks.shape[1])
    figure = new_figure(7.5, 1.3 + 0.22 * len(rows))
    spread, often = figure.subplots(1, 2, sharey=True, width_ratios=[3, 2])
    offsets = np.linspace(-0.25, 0.25, len(ranks))[:, None]
    spread.plot(
        ranks.ravel(), (rows + offsets).ravel(), ".", color=SKY, markersize=3, label="A list"
    )
    middle = f"The middle {100 * result.level:g}%"
    spread.hlines(
        rows, table["rank_lower"], table["rank_upper"], color=INK, linewidth=1, label=middle
    )
    spread.plot(np.nanmedian(ranks, axis=0), rows, "o", color=INK, markersize=4, label="Median")
    depth_axis(spread, int(np.nanmax(ranks)))
    spread.xaxis.set_major_locator(
        LogLocator() if spread.get_xscale() == "log" else MaxNLocator(integer=True)
    )
    spread.set_xlabel("Rank in a list")
    if result.columns["selected"].min() < 1:
        often.barh(rows, table["selected"], 0.75, color="#CCCCCC", label="Selected")
    often.barh(rows, table["top_k_chance"], 0.45, color=BLUE, label=f"In the top {k:,}")
    often.set(xlim=(0, 1), xlabel="Share of the lists")
    often.xaxis.set_major_formatter(PercentFormatter(1))
    name_rows(spread, table["item"])
    legend(figure, 5)
    return figure


def whiskers(table: Table, centre: str, prefix: str) -> list[Floats]:
    return [table[centre] - table[f"{prefix}lower"], table[f"{prefix}upper"] - table[centre]]


def stability_map(table: Table, shown: int) -> Figure:
    title, scale = (
        "Which items could change places",
        "Share of the row's ±2 SE that the column's covers",
    )
    shares = stability(table["signal"][:shown], table["se"][:shown])
    return heat_map(shares, list(table["item"][:shown]), title, scale)
