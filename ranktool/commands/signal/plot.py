"""The signal with its errors, the lists' noise and weight, and any influence or traces."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ranktool.commands.shared.pairs.plot import draw_pairs as draw_pairs
from ranktool.commands.signal.run import SignalResult
from ranktool.result import Table, rows_of
from ranktool.write.plots import style
from ranktool.write.plots.style import BLUE, GREY, SKY, VERMILION

SIGNAL_LABEL = "Signal (centred, unit norm; higher is better)"

_SHOWN = 30


def draw(result: SignalResult) -> dict[str, Figure]:
    table = result.columns
    figure, axes, top = item_rows(table, _SHOWN)
    style.draw_intervals(axes, top["signal"], 2 * top["se"], label="Signal ± 2 SE")
    figures, others = {"": style.with_legend(figure)}, result.others
    if np.ptp(others["lists"]["weight"]) > 1e-9:
        figures["lists"] = noise_and_weights(others["lists"])
    if "influence" in others:
        figures["influence"] = _influence(others["influence"], result.summary["top_k"])
    return figures | ({"traces": _traces(others["traces"])} if "traces" in others else {})


def item_rows(table: Table, shown: int) -> tuple[Figure, Axes, Table]:
    """Axes with a row for each of the first items, beside an overview if there are more."""
    top, count = rows_of(table, slice(shown)), len(table["item"])
    height = min(1.8 + 0.26 * len(top["item"]), 60)
    figure = style.new_figure(7 if count <= shown else 10, height)
    if count <= shown:
        axes = figure.subplots()
    else:
        axes, overview = figure.subplots(1, 2, width_ratios=[2, 1])
        places = np.unique(np.geomspace(1, count, 2000).round().astype(int))
        overview.plot(table["signal"][places - 1], places)
        overview.axhspan(1, shown, color=GREY, alpha=0.2, linewidth=0)
        overview.set(yscale="log", ylim=(count, 1), xlabel="Signal", ylabel="Rank (log scale)")
        overview.xaxis.set_major_locator(MaxNLocator(4))
        style.whole_numbers(overview.yaxis)
        overview.set_title(f"All {count:,} items")
    style.name_rows(axes, top["item"], lines=True)
    axes.set_xlabel(SIGNAL_LABEL)
    axes.set_title("The consensus and its margins" if count <= shown else f"The top {shown}")
    return figure, axes, top


def noise_and_weights(lists: Table) -> Figure:
    count = len(lists["list"])
    worst = {name: column[::-1][:_SHOWN] for name, column in lists.items()}
    rows, poor, is_shared = np.arange(len(worst["list"])), worst["poor"], worst["votes"] < 1
    figure = style.new_figure(8, 1.8 + 0.22 * len(rows))
    noise, weight = figure.subplots(1, 2, sharey=True)
    for chosen, colour, text in (
        (~poor & ~is_shared, BLUE, "List"),
        (~poor & is_shared, SKY, "List that shares a vote"),
        (poor, VERMILION, "List that looks poor"),
    ):
        if chosen.any():
            noise.barh(rows[chosen], worst["noise"][chosen], color=colour, label=text)
            weight.barh(rows[chosen], worst["weight"][chosen], color=colour)
    for axes, usual in (noise, 1), (weight, 1 / count):
        axes.axvline(usual, color=GREY, linestyle="--", linewidth=1)
    style.name_rows(noise, worst["list"])
    noise.set(xlabel="Noise (1 is a typical list's)")
    noise.set_title("The lists' noise" if len(rows) == count else f"The {_SHOWN} noisiest lists")
    weight.set(xlabel="Weight (dashed: an equal share)")
    weight.set_title("Their share of the consensus")
    weight.xaxis.set_major_locator(MaxNLocator(5))
    weight.xaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
    return style.with_legend(figure) if (poor | is_shared).any() else figure


def _influence(influence: Table, top: int) -> Figure:
    most = rows_of(influence, slice(_SHOWN))
    rows = np.arange(len(most["list"]))
    figure = style.new_figure(8, 1.6 + 0.22 * len(rows))
    order, changed = figure.subplots(1, 2, sharey=True)
    order.hlines(rows, most["kendall_without"], 1, color=GREY, linewidth=1)
    order.plot(most["kendall_without"], rows, "o", markersize=5)
    style.name_rows(order, most["list"])
    order.set(xlabel="Kendall's τ with the full order")
    order.xaxis.set_major_locator(MaxNLocator(5))
    is_all = len(rows) == len(influence["list"])
    order.set_title(
        "Without each list" if is_all else f"Without each of the {_SHOWN} that matter most"
    )
    changed.barh(rows, most["top_changed"], color=BLUE)
    changed.set(xlabel=f"Items that leave the top {top}", xlim=(0, top))
    changed.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure


def _traces(traces: Table) -> Figure:
    figure, axes = style.new_axes()
    for run in np.unique(traces["run"]):
        own = traces["run"] == run
        axes.plot(traces["step"][own], traces["objective"][own], linestyle="-", linewidth=0.6)
    axes.set(
        yscale="symlog", ylim=(0, None), xlabel="Step", ylabel="Objective J (lower is a closer fit)"
    )
    axes.yaxis.set_major_formatter("{x:g}")
    axes.set_title("Each run's search: they should level off together")
    return figure
