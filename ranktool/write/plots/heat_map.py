"""A square matrix of names against names."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from ranktool.rankings import Floats
from ranktool.write.plots import style
from ranktool.write.plots.style import DIVERGING, INK, SEQUENTIAL

_MOST_NAMED, _MOST_NUMBERED = 60, 12  # columns whose names, and whose values, stay legible
_NAMED_OF_MANY = 20
_DARK = 0.5  # the luma below which white text is easier to read than black
_MOST_ORDERED = 200  # beyond, the optimal order of a tree's leaves takes seconds
_MOST_SHARP = 500  # beyond, a row may be under a pixel high, and would vanish unless blended
# In inches: a colour bar with its label, and the least space between two names.
_COLOUR_BAR, _GAP = 1.4, 0.06


def heat_map(
    matrix: Floats,
    names: Sequence[str],
    title: str,
    scale: str,
    *,
    lowest: float = 0,
    is_diverging: bool = False,
) -> Figure:
    """Values run from `lowest` (0 or −1) to 1, and are grey where there are none."""
    count = len(names)
    is_named = count <= _MOST_NAMED
    longest = style.widest_label(
        map(style.label, names[:: 1 if is_named else count // _NAMED_OF_MANY])
    )
    side = max(4.2, 0.17 * count + 1) if is_named else 6
    below = 0 if _fit_upright(names, side - 0.5) else longest
    figure, axes = style.new_axes(longest * is_named + side + _COLOUR_BAR, below + side + 0.3)
    colours = colormaps[DIVERGING if lowest < 0 or is_diverging else SEQUENTIAL].with_extremes(
        bad="#CCCCCC"
    )
    blend = "nearest" if count <= _MOST_SHARP else "hanning"
    image = axes.imshow(matrix, cmap=colours, vmin=lowest, vmax=1, interpolation=blend)
    figure.colorbar(image, label=scale, shrink=0.8)
    if is_named:
        style.name_rows(axes, names)
        axes.set_ylim(count - 0.5, -0.5)
    else:
        axes.set_yticks([])
    name_columns(axes, names, width=side - 0.5)
    if count <= _MOST_NUMBERED:
        write_values(axes, image, matrix, ".2f", size=min(10, 80 / count))
    axes.spines[:].set_visible(False)
    figure.suptitle(title)
    return figure


def write_values(axes: Axes, image: AxesImage, matrix: Floats, form: str, size: float) -> None:
    for row, column in np.argwhere(~np.isnan(matrix)):
        value = matrix[row, column]
        red, green, blue, _ = image.cmap(image.norm(value))
        ink = "white" if 0.299 * red + 0.587 * green + 0.114 * blue < _DARK else INK  # ITU-R BT.601
        axes.text(column, row, f"{value:{form}}", ha="center", va="center", size=size, color=ink)


def name_columns(axes: Axes, names: Sequence[str], width: float | None = None) -> None:
    """Label x = 0, 1, 2…, and turn the names only if they would touch otherwise.

    `width` is that of the axes in inches. By default it is what the figure has left beside the
    names of the rows and a colour bar.
    """
    if len(names) > _MOST_NAMED:
        step = -(-len(names) // _NAMED_OF_MANY)
        shown = [*map(style.label, names[::step])]
        axes.set_xticks(range(0, len(names), step), shown, rotation=90, fontsize=9)
        axes.set_xlabel(f"{len(names):,} columns, of which one in {step:,} is named")
        return
    if width is None:
        rows = style.widest_label(text.get_text() for text in axes.get_yticklabels())
        width = axes.figure.bbox.width / axes.figure.dpi - rows - _COLOUR_BAR
    rotation = 0 if _fit_upright(names, width) else 90
    axes.set_xticks(range(len(names)), [*map(style.label, names)], rotation=rotation, fontsize=9)


def _fit_upright(names: Sequence[str], width: float) -> bool:
    if len(names) > _MOST_NAMED:
        return False
    widths = np.array([style.widest_label([style.label(name)]) for name in names])
    return bool(((widths[:-1] + widths[1:]) / 2 + _GAP <= width / len(names)).all())


def clustered_heat_map(
    similarity: Floats, names: Sequence[str], title: str, scale: str, *, lowest: float = 0
) -> Figure:
    """The same with alike names side by side, so that an outlier stands apart."""
    from scipy.cluster import hierarchy

    distances = (1 - np.nan_to_num(similarity[np.triu_indices(len(names), 1)])).clip(0)
    tree = hierarchy.linkage(distances, "average", optimal_ordering=len(names) <= _MOST_ORDERED)
    order = hierarchy.leaves_list(tree).tolist()
    matrix = similarity[np.ix_(order, order)]
    return heat_map(matrix, [names[j] for j in order], title, scale, lowest=lowest)
