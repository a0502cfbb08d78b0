from dataclasses import dataclass

from ranktool.options.analysis import AnalysisOptions, UnlistedOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class CompareOptions(UnlistedOptions, AnalysisOptions):
    """Which lists are alike, and which one stands apart?

    Correlations and distances for every pair of lists, over the items that both assessed, and
    how many items two cut-off lists share beside chance.
    """

    question = "Agreement"
    example = "ranktool compare sample_data/golub_ranks.tsv --out results"

    fewest: bool = option(
        False, "Also find the fewest lists that give nearly the consensus of them all."
    )
