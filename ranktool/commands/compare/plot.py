"""Which lists are alike."""

from matplotlib.figure import Figure

from ranktool.commands.compare.run import CompareResult
from ranktool.write.plots.heat_map import clustered_heat_map


def draw(result: CompareResult) -> dict[str, Figure]:
    title, scale = "The lists, with alike ones side by side", "Spearman correlation"
    return {"": clustered_heat_map(result.spearman, result.lists, title, scale, lowest=-1)}
