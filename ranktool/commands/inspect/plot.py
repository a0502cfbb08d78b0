"""What each list holds, as bars."""

import numpy as np
from matplotlib.figure import Figure

from ranktool.result import Result
from ranktool.write.plots.style import BLUE, ORANGE, legend, name_rows, new_figure

_MOST_LISTS = 50


def draw(result: Result) -> dict[str, Figure]:
    table = {name: column[:_MOST_LISTS] for name, column in result.columns.items()}
    rows = np.arange(len(table["list"]))
    figure = new_figure(height=1.8 + 0.22 * len(rows))
    axes = figure.subplots()
    axes.barh(rows, table["ranked"] - table["tied"], color=BLUE, label="Ranked")
    axes.barh(rows, table["tied"], left=table["ranked"] - table["tied"], color=ORANGE, label="Tied")
    axes.barh(rows, table["missing"], left=table["ranked"], color="#DDDDDD", label="Missing")
    name_rows(axes, table["list"])
    axes.set_xlabel("Items")
    is_whole = len(rows) == result.summary["lists"]
    axes.set_title("What each list holds" if is_whole else f"The first {len(rows)} lists")
    legend(figure)
    return {"": figure}
