"""Where the lists put the top of the consensus."""

from matplotlib.figure import Figure

from ranktool.commands.aggregate.run import AggregateResult
from ranktool.write.plots.top_ranks import top_ranks


def draw(result: AggregateResult) -> dict[str, Figure]:
    return {"": top_ranks(result.rankings, result.order, "of the consensus")}
