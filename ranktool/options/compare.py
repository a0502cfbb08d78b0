from dataclasses import dataclass
from typing import ClassVar

from ranktool.options.aggregate import UnlistedOptions


@dataclass(frozen=True, kw_only=True)
class CompareOptions(UnlistedOptions):
    """Which lists are alike, and which one stands apart?

    Correlations and distances for every pair of lists, over the items that both assessed.
    """

    question: ClassVar[str] = "Agreement"
    example: ClassVar[str] = "ranktool compare sample_data/golub_ranks.tsv --out results"
