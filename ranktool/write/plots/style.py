"""The one look of every plot."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Patch
from matplotlib.rcsetup import cycler
from matplotlib.textpath import text_to_path
from matplotlib.ticker import LogLocator, MaxNLocator

from ranktool.messages.wording import printable
from ranktool.rankings import Floats

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
INK, GREY = "#222222", "#888888"
# Both are pale at 0, so that a matrix of mostly small values stays light.
SEQUENTIAL, DIVERGING = "Blues", "RdBu"

STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(linestyle=["-", "--", ":", "-."]) * cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "font.size": 10,
    "legend.frameon": False,
    "svg.fonttype": "none",  # text stays text, so that it can be edited
    "svg.hashsalt": "ranktool",
    "pdf.fonttype": 42,
    "text.parse_math": False,  # a "$" in a name is a dollar sign
}

_LONGEST_LABEL = 32
_LONGEST_LINEAR_AXIS = 30
_NOTEBOOK_DPI = 100
_NAME_SIZE = 9  # points


class Plot(Figure):
    def _repr_png_(self) -> bytes:
        """For notebooks, which show a plain `Figure` only once pyplot has been used."""
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=_NOTEBOOK_DPI)
        return image.getvalue()


def new_figure(width: float = 7, height: float = 4.2) -> Figure:
    """A figure that needs no display. Sizes are in inches."""
    return Plot(figsize=(width, height), layout="constrained")


def new_axes(width: float = 7, height: float = 4.2) -> tuple[Figure, Axes]:
    figure = new_figure(width, height)
    return figure, figure.subplots()


def label(name: str) -> str:
    """A user's name, fit to be drawn."""
    text = printable(name)
    if len(text) > _LONGEST_LABEL:
        half = _LONGEST_LABEL // 2
        text = f"{text[: half - 1]}…{text[-half:]}"
    return "\N{ZERO WIDTH SPACE}" + text if text.startswith("_") else text  # legends skip "_x"


def widest_label(labels: Iterable[str], size: float = _NAME_SIZE) -> float:
    """The width, in inches, of the longest of these labels on an axis."""
    font = FontProperties(size=size)
    widths = (text_to_path.get_text_width_height_descent(text, font, False)[0] for text in labels)
    return max(widths, default=0) / 72


def whole_numbers(*scales: Axis) -> None:
    """Label these axes as 1,000, and never as 10³."""
    for axis in scales:
        axis.set_major_formatter("{x:,.0f}")
        axis.set_minor_formatter("")


def depth_axis(axes: Axes, deepest: int, most_with_all_ticks: int = 4999) -> None:
    """Put depth along x, on a log scale when the top of the list would be lost otherwise."""
    if deepest <= _LONGEST_LINEAR_AXIS:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_xlabel("Depth (positions from the top)")
        return
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(
        LogLocator(subs=(1, 2, 5) if deepest <= most_with_all_ticks else (1,))
    )
    whole_numbers(axes.xaxis)
    axes.set_xlim(0.9, deepest * 1.1)
    axes.set_xlabel("Depth (positions from the top, log scale)")


def draw_curve(axes: Axes, depths: Floats, values: Floats, **line: Any) -> None:
    """Draw a curve over depth, with no more points than the eye can tell apart."""
    shown = np.unique(np.geomspace(1, len(depths), 4000).round().astype(int)) - 1
    marker = "o" if len(depths) <= _LONGEST_LINEAR_AXIS else None
    axes.plot(depths[shown], values[shown], **{"marker": marker, "markersize": 3.5, **line})


def draw_intervals(axes: Axes, centres: Floats, reach: Any, shift: float = 0, **look: Any) -> None:
    """One on each row from the top. `reach` is to either side, or 2 × rows."""
    rows = np.arange(len(centres)) + shift
    axes.errorbar(centres, rows, xerr=reach, **{"fmt": "o", "markersize": 4, **look})


def panels(count: int) -> tuple[Figure, list[Axes]]:
    """One plot, or a grid of them two wide."""
    columns = min(count, 2)
    rows = -(-count // columns)
    figure = new_figure() if count == 1 else new_figure(11, 0.7 + 3.7 * rows)
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def with_legend(figure: Figure, columns: int = 3, fills: Sequence[Patch] = ()) -> Figure:
    """The legend, if anything is labelled, stands below the plots, where it can hide no data."""
    entries: dict[Any, Any] = {fill.get_label(): fill for fill in fills}
    for axes in figure.axes:
        handles, texts = axes.get_legend_handles_labels()
        entries |= zip(texts, handles, strict=True)
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
    return figure


def name_rows(axes: Axes, names: Iterable[str], *, lines: bool = False) -> None:
    """Label y = 0, 1, 2… from the top down."""
    labels = [label(name) for name in names]
    axes.set_yticks(range(len(labels)), labels, fontsize=_NAME_SIZE)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    if lines:
        axes.grid(axis="y", color="#EEEEEE")
        axes.set_axisbelow(True)
