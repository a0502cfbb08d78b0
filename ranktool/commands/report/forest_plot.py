"""The leading items' effects in each study, with the pooled effect beside them."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ranktool.effects import Effects
from ranktool.messages.wording import estimate
from ranktool.rankings import Floats, Indices
from ranktool.result import Table, rows_of
from ranktool.write.plots.style import COLOURS, GREY, INK, label, legend, name_rows, new_figure

_MOST_NAMED = 12  # studies; more are all grey
_Z_OF_95 = 1.96


def forest(
    items: Table, ends: Mapping[str, Indices], effects: Effects, lists: Sequence[str], scale: str
) -> Figure:
    """`ends` has the rows to draw under each title. The `effects` have the rows of the `items`."""
    row_height = min(0.22 + 0.045 * len(lists), 0.6)
    figure = new_figure(5.6 * len(ends), 1.4 + row_height * max(map(len, ends.values())))
    for place, (title, rows) in enumerate(ends.items(), 1):
        axes = figure.add_subplot(1, len(ends), place)
        axes.axvline(0, color=GREY, linewidth=0.8)
        for row in range(0, len(rows), 2):
            axes.axhspan(row - 0.5, row + 0.5, color=GREY, alpha=0.1, linewidth=0)
        _draw_studies(axes, effects.values[rows], effects.errors[rows], lists)
        name_rows(axes, items["item"][rows])
        if "effect" in items:
            _draw_pooled(axes, rows_of(items, rows))
        axes.set(title=title, xlabel=f"{scale[0].upper()}{scale[1:]}, with 95% intervals")
    legend(figure, 3 * len(ends))
    return figure


def _draw_studies(axes: Axes, values: Floats, errors: Floats, lists: Sequence[str]) -> None:
    is_named = len(lists) <= _MOST_NAMED
    offsets, colours = np.linspace(-0.38, 0.16, len(lists)), cycle(COLOURS if is_named else [GREY])
    for j, name in enumerate(lists):
        axes.errorbar(
            values[:, j],
            np.arange(len(values)) + offsets[j],
            xerr=np.nan_to_num(_Z_OF_95 * errors[:, j]),
            fmt="s" if is_named and j >= len(COLOURS) else "o",
            color=next(colours),
            markersize=3,
            linewidth=0.7,
            label=label(name) if is_named else "A study",
        )


def _draw_pooled(axes: Axes, items: Table) -> None:
    effect, lower, upper = (items[f"effect{end}"] for end in ("", "_lower", "_upper"))
    places = np.arange(len(effect))
    axes.errorbar(
        effect,
        places + 0.34,
        xerr=upper - effect,
        fmt="D",
        label="Pooled",
        color=INK,
        markersize=4.5,
        linewidth=1.6,
    )
    texts = [
        f"{estimate(mean)} ({estimate(low)} to {estimate(high)})" * np.isfinite(mean).item()
        + f"\nI² {share:.0%}" * np.isfinite(share).item()
        for mean, low, high, share in zip(effect, lower, upper, items["i_squared"], strict=True)
    ]
    beside = axes.secondary_yaxis("right")
    beside.set_yticks(places, [text.replace("-", "−") for text in texts], fontsize=8)
    beside.tick_params(length=0)
    beside.spines["right"].set_visible(False)
