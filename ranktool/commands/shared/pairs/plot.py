"""The leaderboard, and the map of win probabilities."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.answers.games import ELO
from ranktool.commands.shared.pairs.ratings import RatingsResult
from ranktool.engine.ratings.fit import expected_score
from ranktool.result import rows_of
from ranktool.write.plots.heat_map import heat_map
from ranktool.write.plots.style import draw_intervals, legend, name_rows, new_axes


def draw_pairs(result: RatingsResult) -> dict[str, Figure]:
    return {"": leaderboard(result, result.shown), "pairs": win_map(result, result.shown)}


def leaderboard(result: RatingsResult, shown: int) -> Figure:
    top, count = rows_of(result.columns, slice(shown)), len(result.ratings.se)
    figure, axes = new_axes(7, min(1.6 + 0.26 * len(top["item"]), 60))
    if result.level is None:
        reach, text = 2 * top["rating_se"], "Rating ± 2 SE"
    else:
        reach = top["rating_upper"] - top["rating"]
        text = f"Rating and {100 * result.level:g}% interval"
    draw_intervals(axes, top["rating"], reach, label=text)
    name_rows(axes, top["item"], lines=True)
    axes.set_xlabel("Rating (the mean is 1,000; a lead of 100 takes 64% of the points)")
    axes.set_title("The ratings" if count <= shown else f"The top {shown} of {count:,}")
    legend(figure)
    return figure


def win_map(result: RatingsResult, shown: int) -> Figure:
    strengths = result.columns["rating"][:shown] / ELO
    scores = expected_score(strengths[:, None] - strengths)
    np.fill_diagonal(scores, np.nan)
    count, scale = len(result.columns["item"]), "The row's expected score, with a tie as ½"
    title = "Who would beat whom" + (f": the top {shown} of {count:,}" if count > shown else "")
    return heat_map(scores, list(result.columns["item"][:shown]), title, scale, is_diverging=True)
