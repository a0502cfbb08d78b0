"""What each list holds, as bars: how much it ranks, and how much of that it shares."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ranktool.result import Result, rows_of
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, GREEN, ORANGE, PURPLE

_MOST_LISTS = 50
_LIGHT_GREY = "#DDDDDD"
_SMALLEST_SHARE = 0.25  # unranked items are drawn only if some list ranks this share of the total


def draw(result: Result) -> dict[str, Figure]:
    table = rows_of(result.columns, slice(_MOST_LISTS))
    ranked, tied, shared = table["ranked"], table["tied"], table["shared"]
    rows, total = np.arange(len(ranked)), result.summary["items"]
    figure = style.new_figure(width=8, height=2 + 0.22 * len(rows))
    holding, sharing = figure.subplots(1, 2, sharey=True)
    holding.barh(rows, ranked - tied, color=BLUE, label="Ranked, untied")
    holding.barh(rows, tied, left=ranked - tied, color=ORANGE, label="Tied")
    if ranked.max() >= _SMALLEST_SHARE * total:
        holding.barh(rows, table["missing"], left=ranked, color=_LIGHT_GREY, label="Missing")
    sharing.barh(rows, shared, color=GREEN, label="In another list too")
    sharing.barh(rows, ranked - shared, left=shared, color=PURPLE, label="In this list only")
    style.name_rows(holding, table["list"])
    holding.set_xlabel(f"Items, of {total:,}")
    sharing.set_xlabel("Ranked items")
    for axes in holding, sharing:
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    is_whole = len(rows) == result.summary["lists"]
    holding.set_title(
        "What each list holds" if is_whole else f"What the first {len(rows)} lists hold"
    )
    sharing.set_title("What it shares" if is_whole else "What they share")
    return {"": style.with_legend(figure, columns=5)}
