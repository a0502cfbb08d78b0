"""The signal with its errors, the lists' noise, and any traces."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ranktool.commands.signal.run import SignalResult
from ranktool.result import Table
from ranktool.write.plots.style import BLUE, GREY, VERMILION, legend, name_rows, new_figure

SIGNAL_LABEL = "Signal (centred, unit norm; higher is better)"

_SHOWN = 30


def draw(result: SignalResult) -> dict[str, Figure]:
    table = result.columns
    figure, axes, top = item_rows(table, _SHOWN)
    rows = range(len(top["item"]))
    axes.errorbar(
        top["signal"], rows, xerr=2 * top["se"], fmt="o", markersize=4, label="Signal ± 2 SE"
    )
    legend(figure)
    figures = {"": figure}
    if np.ptp(result.lists["noise"]) > 1e-9:
        figures["lists"] = _noise(result.lists)
    return figures | ({"traces": _traces(result.traces)} if result.traces else {})


def item_rows(table: Table, shown: int) -> tuple[Figure, Axes, Table]:
    """Axes with a row for each of the first items, beside an overview if there are more."""
    top, count = {name: each[:shown] for name, each in table.items()}, len(table["item"])
    height = min(1.8 + 0.26 * len(top["item"]), 60)
    figure = new_figure(7 if count <= shown else 10, height)
    if count <= shown:
        axes = figure.subplots()
    else:
        axes, overview = figure.subplots(1, 2, width_ratios=[2, 1])
        places = np.unique(np.geomspace(1, count, 2000).round().astype(int))
        overview.plot(table["signal"][places - 1], places)
        overview.axhspan(1, shown, color=GREY, alpha=0.2, linewidth=0)
        overview.set(yscale="log", ylim=(count, 1), xlabel="Signal", ylabel="Rank (log scale)")
        overview.yaxis.set_major_formatter("{x:,.0f}")
        overview.yaxis.set_minor_formatter("")
        overview.set_title(f"All {count:,} items")
    name_rows(axes, top["item"])
    axes.grid(axis="y", color="#EEEEEE")
    axes.set(axisbelow=True, xlabel=SIGNAL_LABEL)
    axes.set_title("The consensus and its margins" if count <= shown else f"The top {shown}")
    return figure, axes, top


def _noise(lists: Table) -> Figure:
    worst = {name: each[::-1][:_SHOWN] for name, each in lists.items()}
    rows, poor = np.arange(len(worst["list"])), worst["poor"]
    figure = new_figure(height=1.8 + 0.22 * len(rows))
    axes = figure.subplots()
    for chosen, colour, text in (~poor, BLUE, "List"), (poor, VERMILION, "List that looks poor"):
        if chosen.any():
            axes.barh(rows[chosen], worst["noise"][chosen], color=colour, label=text)
    axes.axvline(1, color=GREY, linestyle="--", linewidth=1)
    name_rows(axes, worst["list"])
    axes.set(xlabel="Noise (1 is a typical list's)")
    axes.set_title(
        "The lists' noise" if len(rows) == len(lists["list"]) else f"The {_SHOWN} noisiest lists"
    )
    legend(figure)
    return figure


def _traces(traces: Table) -> Figure:
    figure = new_figure()
    axes = figure.subplots()
    for run in np.unique(traces["run"]):
        own = traces["run"] == run
        axes.plot(traces["step"][own], traces["objective"][own], linestyle="-", linewidth=0.6)
    axes.set(
        yscale="symlog", ylim=(0, None), xlabel="Step", ylabel="Objective J (lower is a closer fit)"
    )
    axes.yaxis.set_major_formatter("{x:g}")
    axes.set_title("Each run's search: they should level off together")
    return figure
