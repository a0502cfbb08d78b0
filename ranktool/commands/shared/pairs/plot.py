"""The leaderboard, and the map of win probabilities."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.answers.games import ELO
from ranktool.commands.shared.pairs.ratings import RatingsResult
from ranktool.engine.ratings.fit import expected_score
from ranktool.result import rows_of
from ranktool.write.plots.heat_map import heat_map
from ranktool.write.plots.style import draw_intervals, name_rows, new_axes, with_legend


def draw_pairs(result: RatingsResult) -> dict[str, Figure]:
    return {"": leaderboard(result), "pairs": win_map(result)}


def leaderboard(result: RatingsResult) -> Figure:
    shown, count = result.shown, len(result.ratings.se)
    top = rows_of(result.columns, slice(shown))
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
    return with_legend(figure)


def win_map(result: RatingsResult) -> Figure:
    top, count = rows_of(result.columns, slice(result.shown)), len(result.ratings.se)
    strengths, scale = top["rating"] / ELO, "The row's expected score, with a tie as ½"
    scores = expected_score(strengths[:, None] - strengths)
    np.fill_diagonal(scores, np.nan)
    part = f": the top {result.shown} of {count:,}" if count > result.shown else ""
    return heat_map(scores, [*top["item"]], f"Who would beat whom{part}", scale, is_diverging=True)
