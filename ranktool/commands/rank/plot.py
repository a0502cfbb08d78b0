"""Where the lists put the best items, and how well the models predict."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.commands.rank.run import RankResult
from ranktool.result import Table
from ranktool.write.plots.style import BLUE, INK, legend, name_rows, new_figure
from ranktool.write.plots.top_ranks import top_ranks


def draw(result: RankResult) -> dict[str, Figure]:
    figures = {"": top_ranks(result.rankings, result.order, "by mean rank")}
    return figures | ({"auc": _accuracy(result.accuracy)} if result.accuracy else {})


def _accuracy(table: Table) -> Figure:
    measure, rankers = list(table)[-1], list(dict.fromkeys(table["ranker"]))
    figure = new_figure(height=2 + 0.5 * len(rankers))
    axes = figure.subplots()
    for row, ranker in enumerate(rankers):
        values = table[measure][table["ranker"] == ranker]
        heights = row + np.linspace(-0.3, 0.3, len(values) + 2)[1:-1]
        axes.scatter(values, heights, s=14, color=BLUE, alpha=0.5, linewidth=0, label="One model")
        axes.vlines(np.median(values), row - 0.35, row + 0.35, color=INK, label="Median")
    name_rows(axes, rankers)
    axes.set_xlabel("AUC (0.5 is chance)" if measure == "auc" else "Correlation with the outcome")
    axes.set_title("How well the models predict the new subjects")
    legend(figure)
    return figure
