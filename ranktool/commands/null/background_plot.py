"""The lists' agreement among that of sets drawn from the background."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ranktool.engine.background.comparison import LEADING_ITEMS, Comparison
from ranktool.rankings import Floats
from ranktool.write.plots.style import BLUE, VERMILION, label, legend, panels


def against_background(comparisons: Mapping[str, Comparison]) -> Figure:
    """Two plots for each set of lists: agreement over all the items, and on the leading ones."""
    figure, grid = panels(2 * len(comparisons))
    for row, (name, one) in enumerate(comparisons.items()):
        overall, leading = grid[2 * row : 2 * row + 2]
        _draw_among(overall, one.correlation)
        _draw_among(leading, one.leading)
        overall.set_xlabel("Correlation of two lists, with the usual order taken out")
        leading.set_xlabel("Agreement on those items, in squared standard deviations")
        leading.set_title(f"On the {LEADING_ITEMS} items that they raise most")
        if name:
            overall.set_title(f"{label(name)} (p = {one.p_value:.3g}). Over all the items")
        else:
            overall.set_title("Over all the items")
            figure.suptitle(f"Agreement against the background: p = {one.p_value:.3g}")
    legend(figure)
    return figure


def _draw_among(axes: Axes, values: Floats) -> None:
    bins = np.histogram_bin_edges(values, 50).tolist()
    axes.hist(values[1:], bins, color=BLUE, alpha=0.5, label="As many lists, drawn at random")
    axes.axvline(values[0], color=VERMILION, linewidth=2, label="Your lists")
    axes.set_ylabel("Draws")
