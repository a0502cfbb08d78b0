"""The thesis's violins, and the stability of the order."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.commands.bootstrap.run import BootstrapResult
from ranktool.commands.shared.pairs.plot import draw_pairs as draw_pairs
from ranktool.commands.shared.rank_ranges import ranges_and_shares
from ranktool.commands.signal.plot import item_rows
from ranktool.engine.signal.scale import stability
from ranktool.rankings import Floats
from ranktool.result import Table
from ranktool.write.plots.heat_map import heat_map
from ranktool.write.plots.style import INK, SKY, draw_intervals, with_legend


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
    draw_intervals(axes, top["signal"], interval, markersize=3, linewidth=1, color=INK, label=text)
    return {"": with_legend(figure), "stability": stability_map(result.columns, shown)}


def rank_ranges(result: BootstrapResult, most: int | None = None) -> Figure:
    ranks, top = result.draws[:, :most], result.summary["top_k"]
    return ranges_and_shares(result.columns, ranks, top, result.level)


def whiskers(table: Table, centre: str, prefix: str) -> list[Floats]:
    return [table[centre] - table[f"{prefix}lower"], table[f"{prefix}upper"] - table[centre]]


def stability_map(table: Table, shown: int) -> Figure:
    scale = "Share of the row's ±2 SE that the column's covers"
    shares = stability(table["signal"][:shown], table["se"][:shown])
    return heat_map(shares, list(table["item"][:shown]), "Which items could change places", scale)
