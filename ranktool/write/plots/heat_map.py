"""A square matrix of names against names."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ranktool.rankings import Floats, Indices
from ranktool.write.plots.style import DIVERGING, INK, SEQUENTIAL, label, name_rows, new_figure

_MOST_NAMED, _MOST_NUMBERED, _MOST_ORDERED = 60, 12, 200


def heat_map(
    matrix: Floats, names: Sequence[str], title: str, scale: str, *, lowest: float = 0
) -> Figure:
    """Values run from `lowest` (0 or −1) to 1, and are grey where there are none."""
    count = len(names)
    is_named = count <= _MOST_NAMED
    margin = 0.075 * max(len(label(name)) for name in names) if is_named else 0
    side = margin + (max(4.2, 0.17 * count + 1) if is_named else 6)
    figure = new_figure(side + 1.4, side + 0.3)
    axes = figure.subplots()
    colours = colormaps[DIVERGING if lowest < 0 else SEQUENTIAL].with_extremes(bad="#CCCCCC")
    image = axes.imshow(matrix, cmap=colours, vmin=lowest, vmax=1, interpolation="nearest")
    figure.colorbar(image, label=scale, shrink=0.8)
    if is_named:
        name_rows(axes, names)
        axes.set_ylim(count - 0.5, -0.5)
    else:
        axes.set_yticks([])
    name_columns(axes, names)
    if count <= _MOST_NUMBERED:
        for row, column in np.argwhere(~np.isnan(matrix)):
            value = matrix[row, column]
            is_dark = abs(value) > 0.6 if lowest < 0 else value < 0.55
            size, ink = min(10, 80 / count), "white" if is_dark else INK
            axes.text(column, row, f"{value:.2f}", ha="center", va="center", size=size, color=ink)
    axes.spines[:].set_visible(False)
    figure.suptitle(title)
    return figure


def name_columns(axes: Axes, names: Sequence[str]) -> None:
    if len(names) > _MOST_NAMED:
        axes.set(xticks=[], xlabel=f"{len(names):,} names, too many to show")
    else:
        axes.set_xticks(range(len(names)), [label(name) for name in names], rotation=90, fontsize=9)


def clustered_heat_map(
    similarity: Floats, names: Sequence[str], title: str, scale: str, *, lowest: float = 0
) -> Figure:
    """The same with alike names side by side, so that an outlier stands apart."""
    order = _cluster_order(similarity)
    matrix = similarity[np.ix_(order, order)]
    return heat_map(matrix, [names[j] for j in order], title, scale, lowest=lowest)


def _cluster_order(similarity: Floats) -> Indices:
    from scipy.cluster import hierarchy

    distances = (1 - np.nan_to_num(similarity[np.triu_indices(len(similarity), 1)])).clip(0)
    tree = hierarchy.linkage(
        distances, "average", optimal_ordering=len(similarity) <= _MOST_ORDERED
    )
    return hierarchy.leaves_list(tree).astype(np.intp)
