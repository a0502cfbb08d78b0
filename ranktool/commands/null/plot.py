"""The agreement curve and the shared pairs, each over its band of chance; and any background."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from ranktool.commands.null.run import NullResult
from ranktool.commands.shared.sets.result import SetsResult, sets_of
from ranktool.commands.sra.plot import agreement_axes
from ranktool.engine.agreement.null import Null
from ranktool.engine.background.comparison import LEADING_ITEMS, Comparison
from ranktool.rankings import Floats
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, INK, VERMILION

_WIDEST_LINEAR_RATIO, _DEEPEST_WITH_ALL_TICKS = 10, 1000

JOINS_SETS = True


def draw(result: NullResult | SetsResult[NullResult]) -> dict[str, Figure]:
    sets = sets_of(result)
    compared = {name: one.background.comparison for name, one in sets.items() if one.background}
    figures = {"": _against_chance(sets)}
    return figures | ({"background": against_background(compared)} if compared else {})


def _against_chance(sets: Mapping[str, NullResult]) -> Figure:
    """Two plots for each set of lists. The one that shows the agreement comes first."""
    figure, grid = style.panels(2 * len(sets))
    for row, (name, one) in enumerate(sets.items()):
        spread, shared = grid[2 * row : 2 * row + 2]
        if one.summary["shown_by"] == "shared_pairs":
            spread, shared = shared, spread
        prefix = f"{style.label(name)}. " if name else ""
        draw_bands(spread, one)
        _draw_lines(spread, one, one.columns["sra"], one.columns["envelope"])
        agreement_axes(spread, one.tops.recipe.definition)
        _draw_shared(shared, one)
        spread.set_title(f"{prefix}Are the ranks close?{_p(one, 'p_global')}")
        shared.set_title(f"{prefix}Are top items shared?{_p(one, 'p_shared')}")
        if one.tops.recipe.definition.depth > _DEEPEST_WITH_ALL_TICKS:
            for axes in spread, shared:
                axes.xaxis.set_major_locator(LogLocator())
        if one.answer.is_untested:
            figure.suptitle("No test: lists from one data set beat random lists even on noise")
        elif not name:
            figure.suptitle(f"Agreement against chance: p = {one.summary['p_any']:.3g}")
    return style.with_legend(figure, 4)


def _p(result: NullResult, key: str) -> str:
    return "" if result.answer.is_untested else f" p = {result.summary[key]:.3g}"


def draw_bands(axes: Axes, result: NullResult) -> None:
    """The bands of the agreement curve."""
    for null, colour, name in _nulls(result):
        band = null.band
        values = np.concatenate([band.observed, band.lower, band.upper])
        ceiling = values.max(where=values < np.inf, initial=1)  # for a band with no upper end
        _shade(axes, result, band.lower, np.minimum(band.upper, ceiling), colour, name)


def _draw_shared(axes: Axes, result: NullResult) -> None:
    """Draw the shared pairs as multiples of chance, as the counts span many powers of ten."""
    expected = (result.tops.null.random_lists or result.tops.null).shared_expected
    unit = np.where(expected > 0, expected, np.nan)
    for null, colour, name in _nulls(result):
        _shade(axes, result, null.shared.lower / unit, null.shared.upper / unit, colour, name)
    band = result.tops.null.shared
    _draw_lines(axes, result, band.observed / unit, band.envelope / unit)
    if axes.get_ylim()[1] > _WIDEST_LINEAR_RATIO:
        highest = axes.dataLim.y1
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)
        axes.set_ylim(-0.1, 1.5 * highest)
        axes.yaxis.set_major_formatter("{x:,.0f}")
    style.depth_axis(axes, result.tops.recipe.definition.depth)
    axes.set_ylabel("Shared pairs ÷ those of random lists")


def _nulls(result: NullResult) -> list[tuple[Null, str, str]]:
    """The null distributions, each with its colour and name. The last gives the verdict."""
    null = result.tops.null
    if null.random_lists is None:
        return [(null, BLUE, "Random lists")]
    return [(null.random_lists, BLUE, "Random lists"), (null, VERMILION, "Shuffled outcome")]


def _shade(
    axes: Axes, result: NullResult, lower: Floats, upper: Floats, colour: str, name: str
) -> None:
    text = f"{name} ({100 * result.level:g}% at each depth)"
    depths = result.tops.recipe.depths
    axes.fill_between(depths, lower, upper, color=colour, alpha=0.3, linewidth=0.5, label=text)


def _draw_lines(axes: Axes, result: NullResult, observed: Floats, limit: Floats) -> None:
    depths, colour = result.columns["depth"], _nulls(result)[-1][1]
    style.draw_curve(axes, depths, observed, color=INK, label="These lists", zorder=3)
    if not result.answer.is_untested:
        text = "Threshold of significance, over all depths"
        style.draw_curve(axes, depths, limit, label=text, ls="--", lw=1, marker=None, color=colour)


def against_background(comparisons: Mapping[str, Comparison]) -> Figure:
    """Two plots for each set of lists: agreement over all the items, and on the leading ones."""
    figure, grid = style.panels(2 * len(comparisons))
    for row, (name, one) in enumerate(comparisons.items()):
        overall, leading = grid[2 * row : 2 * row + 2]
        _draw_among(overall, one.correlation)
        _draw_among(leading, one.leading)
        overall.set_xlabel("Correlation of two lists, with the usual order taken out")
        leading.set_xlabel("Agreement on those items, in squared standard deviations")
        leading.set_title(f"On the {LEADING_ITEMS} items that they raise most")
        if name:
            overall.set_title(f"{style.label(name)} (p = {one.p_value:.3g}). Over all the items")
        else:
            overall.set_title("Over all the items")
            figure.suptitle(f"Agreement against the background: p = {one.p_value:.3g}")
    return style.with_legend(figure)


def _draw_among(axes: Axes, values: Floats) -> None:
    bins = np.histogram_bin_edges(values, 50).tolist()
    axes.hist(values[1:], bins, color=BLUE, alpha=0.5, label="As many lists, drawn at random")
    axes.axvline(values[0], color=VERMILION, linewidth=2, label="Your lists")
    axes.set_ylabel("Draws")
