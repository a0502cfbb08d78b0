"""A line for each item that changed, from its old rank to its new one."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.commands.diff.run import DiffResult
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, GREEN, PURPLE, VERMILION

_MOST_OF_A_KIND = 15
_COLOURS = {"entered": BLUE, "left": VERMILION, "rose": GREEN, "fell": PURPLE}


def draw(result: DiffResult) -> dict[str, Figure]:
    table = result.columns
    rows = np.concatenate(
        [np.flatnonzero(table["change"] == kind)[:_MOST_OF_A_KIND] for kind in _COLOURS]
    )
    figure, axes = style.new_axes(height=1.8 + 0.24 * len(rows))
    if not len(rows):
        axes.set_axis_off()
        axes.set_title("No item entered, left or moved")
        return {"": figure}
    old, new, kinds = (table[name][rows] for name in ("rank_old", "rank_new", "change"))
    for kind, colour in _COLOURS.items():
        if len(places := np.flatnonzero(kinds == kind)):
            axes.hlines(places, old[places], new[places], color=colour, linewidth=1)
            axes.plot(old[places], places, "o", color=colour, mfc="white", markersize=5)
            text = f"{kind.capitalize()}: {result.summary[kind]:,}"
            axes.plot(new[places], places, "o", color=colour, markersize=5, label=text)
    sets = table["set"][rows] if "set" in table else [""] * len(rows)
    names = zip(sets, table["item"][rows], strict=True)
    style.name_rows(axes, (": ".join(filter(None, parts)) for parts in names), lines=True)
    axes.set(xscale="log", xlim=(0.8, 1.3 * np.nanmax([old, new])))
    axes.set_xlabel("Rank before (open) and now (filled), on a log scale")
    style.whole_numbers(axes.xaxis)
    part = f" (the best {_MOST_OF_A_KIND} of each kind)" * (len(rows) < len(table["item"]))
    figure.suptitle(f"Changes in {result.watched}{part}")
    return {"": style.with_legend(figure, 4)}
