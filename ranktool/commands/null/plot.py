"""The agreement curve over its band of chance."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ranktool.commands.null.run import NullResult
from ranktool.commands.sets import SetsResult, sets_of
from ranktool.commands.sra.plot import agreement_axes
from ranktool.write.plots.style import BLUE, INK, VERMILION, draw_curve, label, legend, panels


def draw(result: NullResult | SetsResult[NullResult]) -> dict[str, Figure]:
    sets = sets_of(result)
    figure, grid = panels(len(sets))
    for axes, (name, each) in zip(grid, sets.items(), strict=True):
        depths = each.columns["depth"]
        draw_curve(axes, depths, each.columns["sra"], color=INK, label="These lists", zorder=3)
        colour = draw_bands(axes, each)
        envelope = {"linestyle": "--", "linewidth": 1, "marker": None, "color": colour}
        draw_curve(
            axes,
            depths,
            each.columns["envelope"],
            label="Limit of chance, over all depths",
            **envelope,
        )
        agreement_axes(axes, each.recipe.definition)
        axes.set_title(
            f"{label(name) or 'Agreement against chance'}: p = {each.null.band.p_global:.3g}"
        )
    legend(figure, 2)
    return {"": figure}


def draw_bands(axes: Axes, result: NullResult) -> str:
    """Returns the colour of the null that gives the verdict."""
    bands = [(result.null.random_band or result.null.band, BLUE, "Random lists")]
    if result.null.random_band:
        bands.append((result.null.band, VERMILION, "Shuffled outcome"))
    for band, colour, name in bands:
        values = np.concatenate([band.observed, band.lower, band.upper])
        ceiling = values.max(where=values < np.inf, initial=1)  # for a band with no upper end
        axes.fill_between(
            result.recipe.depths,
            band.lower,
            np.minimum(band.upper, ceiling),
            color=colour,
            alpha=0.3,
            linewidth=0.5,
            label=f"{name} ({100 * result.level:g}% at each depth)",
        )
    return colour
