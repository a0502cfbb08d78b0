"""The overlap curves, and the rank-biased overlap of each pair."""

from matplotlib.figure import Figure

from ranktool.commands.overlap.run import OverlapResult
from ranktool.write.plots.heat_map import clustered_heat_map
from ranktool.write.plots.style import GREY, depth_axis, draw_curve, legend, new_figure


def draw(result: OverlapResult) -> dict[str, Figure]:
    table, depths = result.columns, result.columns["depth"]
    figure = new_figure()
    axes = figure.subplots()
    draw_curve(axes, depths, table["overlap"], label="Overlap")
    draw_curve(axes, depths, table["average_overlap"], label="Average overlap", linestyle="-.")
    draw_curve(axes, depths, table["expected"], label="Random lists", color=GREY, linestyle="--")
    depth_axis(axes, len(depths))
    axes.set_ylim(-0.02, 1.02 * max(1, table["overlap"].max(), table["expected"].max()))
    axes.set_ylabel("Shared items ÷ depth")
    axes.set_title("Overlap of the tops of the lists")
    legend(figure)
    if result.pairs is None:
        return {"": figure}
    title = f"Rank-biased overlap (persistence {result.persistence:g})"
    pairs = clustered_heat_map(
        result.pairs["rbo_extrapolated"], result.rankings.lists, title, "Extrapolated RBO"
    )
    return {"": figure, "pairs": pairs}
