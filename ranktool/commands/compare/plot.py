"""Which lists are alike."""

from matplotlib.figure import Figure

from ranktool.commands.compare.run import CompareResult
from ranktool.write.plots.heat_map import clustered_heat_map


def draw(result: CompareResult) -> dict[str, Figure]:
    return {"": likeness(result)}


def likeness(result: CompareResult) -> Figure:
    title = "The lists, with alike ones side by side"
    if result.summary["measure"] == "spearman":
        scale, lowest = "Spearman correlation", -1
    else:
        scale, lowest = "Shared items (0: chance, 1: all)", 0
    return clustered_heat_map(result.likeness, result.lists, title, scale, lowest=lowest)
