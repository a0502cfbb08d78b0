"""A forest plot of the pooled estimate, beside the one without imputation."""

from statistics import NormalDist

import numpy as np
from matplotlib.figure import Figure

from ranktool.commands.bootstrap.plot import stability_map, whiskers
from ranktool.commands.impute.run import ImputeResult
from ranktool.commands.signal.plot import item_rows
from ranktool.engine.signal.scale import signal_interval
from ranktool.write.plots.style import GREY, VERMILION, label, legend, name_rows, new_figure


def draw(result: ImputeResult) -> dict[str, Figure]:
    figure, axes, top = item_rows(result.columns, result.show)
    rows, level = np.arange(len(top["item"])), f"{100 * result.level:g}% interval"
    direct_half = NormalDist().inv_cdf((1 + result.level) / 2) * top["direct_se"]
    direct = {**top, **signal_interval(top["direct_signal"], direct_half)}
    half = whiskers(top, "signal", "")
    axes.errorbar(
        top["signal"], rows - 0.14, xerr=half, fmt="s", markersize=4, label=f"Imputed, {level}"
    )
    axes.errorbar(
        top["direct_signal"],
        rows + 0.14,
        xerr=whiskers(direct, "direct_signal", ""),
        fmt="o",
        markersize=4,
        linewidth=1,
        color=VERMILION,
        markerfacecolor="white",
        label="Without imputation",
    )
    legend(figure)
    figures = {"": figure, "stability": stability_map(result.columns, result.show)}
    if result.reference is not None:
        figures["relative"] = new_figure(height=figure.get_figheight())
        axes = figures["relative"].subplots()
        axes.axvline(1, color=GREY, linestyle="--", linewidth=1)
        axes.errorbar(
            top["relative"],
            rows,
            xerr=whiskers(top, "relative", "relative_"),
            fmt="s",
            markersize=4,
        )
        name_rows(axes, top["item"])
        axes.set_xlabel("Relative score (lower is better; not an odds ratio)")
        axes.set_title(f"Against {label(result.reference)}, with {level}s")
    return figures
