"""A forest plot of the pooled estimate, beside the one without imputation."""

from matplotlib.figure import Figure

from ranktool.commands.bootstrap.plot import stability_map, whiskers
from ranktool.commands.impute.run import ImputeResult
from ranktool.commands.signal.plot import item_rows
from ranktool.engine.signal.scale import signal_interval
from ranktool.write.plots import style
from ranktool.write.plots.style import GREY, VERMILION


def draw(result: ImputeResult) -> dict[str, Figure]:
    options = result.options
    figure, axes, top = item_rows(result.columns, options.show)
    level = f"{100 * options.level:g}% interval"
    direct_half = options.z * top["direct_se"]
    direct = {**top, **signal_interval(top["direct_signal"], direct_half)}
    reach, direct_reach = whiskers(top, "signal", ""), whiskers(direct, "direct_signal", "")
    style.draw_intervals(axes, top["signal"], reach, -0.14, fmt="s", label=f"Imputed, {level}")
    look = {"linewidth": 1, "color": VERMILION, "mfc": "white", "label": "Without imputation"}
    style.draw_intervals(axes, top["direct_signal"], direct_reach, shift=0.14, **look)
    figures = {
        "": style.with_legend(figure),
        "stability": stability_map(result.columns, options.show),
    }
    if options.reference is not None:
        figures["relative"], axes = style.new_axes(height=figure.get_figheight())
        axes.axvline(1, color=GREY, linestyle="--", linewidth=1)
        style.draw_intervals(axes, top["relative"], whiskers(top, "relative", "relative_"), fmt="s")
        style.name_rows(axes, top["item"])
        axes.set_xlabel("Relative score (lower is better; not an odds ratio)")
        axes.set_title(f"Against {style.label(str(options.reference))}, with {level}s")
    return figures
