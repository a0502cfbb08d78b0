from dataclasses import dataclass

from ranktool.options.analysis import AnalysisOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class OverlapOptions(AnalysisOptions):
    """How many items do the tops of the lists share?

    The overlap at each depth, of all the lists and of two on average, beside what random lists
    would give. With --out, also the rank-biased overlap of every pair of lists.
    """

    question = "Agreement"
    example = "ranktool overlap sample_data/golub_ranks.tsv --depth 100"

    depth: int | None = option(None, "Stop at this depth. Default: the longest list.", at_least=1)
    at_least: int | None = option(
        None, "An item is shared when this many lists have it. Default: all.", at_least=1
    )
    map: bool = option(
        False,
        "Also test each pair's overlap at every pair of depths: up and down, if the scores have signs.",
    )
    persistence: float = option(
        0.9, "Rank-biased overlap looks about 1/(1 − this) positions deep.", above=0, below=1
    )
