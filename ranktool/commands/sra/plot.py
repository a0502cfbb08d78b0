"""The agreement curve."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ranktool.commands.shared.sets.result import SetsResult, sets_of
from ranktool.commands.sra.run import SraResult
from ranktool.engine.agreement.definition import Definition
from ranktool.write.plots.style import GREY, depth_axis, draw_curve, label, new_axes, with_legend

JOINS_SETS = True


def draw(result: SraResult | SetsResult[SraResult]) -> dict[str, Figure]:
    return {"": agreement_curve(result)}


def agreement_curve(result: SraResult | SetsResult[SraResult]) -> Figure:
    sets = sets_of(result)
    figure, axes = new_axes()
    for name, one in sets.items():
        draw_curve(
            axes, one.columns["depth"], one.columns["sra"], label=label(name) or "These lists"
        )
    chances = {one.summary["sra_of_random_lists"] for one in sets.values()}
    if len(chances) == 1 and (chance := chances.pop()):
        axes.axhline(
            chance, color=GREY, linestyle="--", linewidth=1, label="Unrelated lists, at full depth"
        )
    agreement_axes(axes, max((one.definition for one in sets.values()), key=lambda d: d.depth))
    axes.set_title("Sequential rank agreement: lower is closer")
    return with_legend(figure)


def agreement_axes(axes: Axes, definition: Definition) -> None:
    depth_axis(axes, definition.depth)
    if definition.bottom:
        axes.set_xlabel(axes.get_xlabel().replace("the top", "either end"))
    spread = "Pooled SD" if definition.measure == "sd" else "Mean MAD"
    axes.set_ylabel(f"{spread} of an item's ranks (positions)")
    top = max(axes.get_ylim()[1], 1.05 * axes.dataLim.y1)
    axes.yaxis.set_major_formatter("{x:,.10g}")
    axes.set_ylim(-0.02 * top, top)
