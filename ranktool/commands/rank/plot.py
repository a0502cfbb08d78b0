"""Where the lists put the best items, and how well the models predict."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.commands.rank.choosing import Chosen
from ranktool.commands.rank.run import RankResult
from ranktool.commands.shared.rank_ranges import leading_items
from ranktool.result import Table
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, GREY, INK


def draw(result: RankResult) -> dict[str, Figure]:
    figures = {"": leading_items(result.rankings, result.order, "by mean rank")}
    figures |= {"choice": _choice(result.chosen)} if result.chosen else {}
    return figures | ({"auc": _accuracy(result.others["auc"])} if "auc" in result.others else {})


def _choice(chosen: Chosen) -> Figure:
    found, row = chosen.choice, chosen.choice.chosen
    figure, (scores, agreement) = style.panels(2)
    best = found.score.argmax()
    floor = found.score[best] - found.score_se[best]
    scores.axhline(floor, color=GREY, linestyle="--", linewidth=1, label="One SE under the best")
    for axes, values, errors in (
        (scores, found.score, found.score_se),
        (agreement, found.agreement, found.agreement_se),
    ):
        for members, colour, text in (
            (found.competes, BLUE, "Predicts about best, ± 1 SE"),
            (~found.competes, GREY, "Predicts worse"),
        ):
            if members.any():
                places = np.flatnonzero(members)
                axes.errorbar(
                    places, values[places], errors[places], fmt="o", color=colour, label=text
                )
        axes.plot(row, values[row], "o", color=INK, mfc="none", markersize=14, label="Chosen")
        axes.set_xticks(range(len(values)), [style.label(str(value)) for value in chosen.values])
        axes.set(xlabel=style.label(chosen.parameter), xlim=(-0.5, len(values) - 0.5))
    scores.set(title="Which values predict well?", ylabel=f"Held-out {chosen.score_name}")
    agreement.set(
        title="Whose resamples agree most?", ylabel="Share of the top in common, beyond chance"
    )
    return style.with_legend(figure, 4)


def _accuracy(table: Table) -> Figure:
    measure, rankers = list(table)[-1], list(dict.fromkeys(table["ranker"]))
    figure, axes = style.new_axes(height=2 + 0.5 * len(rankers))
    for row, ranker in enumerate(rankers):
        values = table[measure][table["ranker"] == ranker]
        heights = row + np.linspace(-0.3, 0.3, len(values) + 2)[1:-1]
        axes.scatter(values, heights, s=14, color=BLUE, alpha=0.5, linewidth=0, label="One model")
        axes.vlines(np.median(values), row - 0.35, row + 0.35, color=INK, label="Median")
    style.name_rows(axes, rankers)
    axes.set_xlabel("AUC (0.5 is chance)" if measure == "auc" else "Correlation with the outcome")
    axes.set_title("How well the models predict the new subjects")
    return style.with_legend(figure)
