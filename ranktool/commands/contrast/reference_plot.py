"""Each item against the reference."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.commands.contrast.result import ContrastResult
from ranktool.write.plots.style import BLUE, GREY, INK, ORANGE, label, legend, name_rows, new_figure

_MOST_DRAWN = 60


def against_reference(result: ContrastResult) -> Figure:
    reference, better = result.summary["reference"], result.columns["better"]
    names, ranks = result.items["item"], result.items["mean_rank"]
    own = int(np.flatnonzero(names == reference)[0])
    start = max(min(own - _MOST_DRAWN // 2, len(names) - _MOST_DRAWN), 0)
    shown = slice(start, start + _MOST_DRAWN)
    winners = np.insert(better, own, "")[shown]  # the pairs are in the order of the other items
    figure = new_figure(6.5, 1.4 + 0.19 * len(winners))
    axes = figure.subplots()
    axes.axvline(ranks[own], color=INK, linewidth=0.8)
    for members, text, colour, marker in (
        (winners == names[shown], "Better", BLUE, "^"),
        (np.array([one is None for one in winners]), "Not told apart", GREY, "o"),
        (winners == reference, "Worse", ORANGE, "v"),
        (winners == "", "The reference", INK, "D"),
    ):
        if members.any():
            axes.plot(
                ranks[shown][members], np.flatnonzero(members), marker, color=colour, label=text
            )
    name_rows(axes, names[shown])
    nearest = f": the nearest {len(winners)} of {len(names):,}" * (len(winners) < len(names))
    axes.set(title=f"Against {label(reference)}{nearest}", xlabel="Mean rank (1 is best)")
    legend(figure, 4)
    return figure
