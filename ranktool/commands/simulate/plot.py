"""The true signal against the ranks that the lists gave."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ranktool.result import Result
from ranktool.write.plots.style import new_axes

_MOST_POINTS = 20_000


def draw(result: Result) -> dict[str, Figure]:
    ranks = np.column_stack([*result.columns.values()][1:])
    items, lists = ranks.shape
    cells = np.unique(np.linspace(0, items * lists - 1, _MOST_POINTS).astype(int))
    rows, columns = np.divmod(cells, lists)
    figure, axes = new_axes()
    size = 25 if len(cells) < 2000 else 3
    truth = result.others["truth"]["signal"]
    axes.scatter(truth[rows], ranks[rows, columns], s=size, alpha=0.3, linewidth=0)
    axes.invert_yaxis()
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="True signal (centred, unit norm)", ylabel="Rank in a list (1 is the top)")
    axes.set_title("What the simulated lists show of the truth")
    return {"": figure}
