from dataclasses import dataclass
from typing import ClassVar, Literal

from ranktool.errors import InputError
from ranktool.options.declaration import option
from ranktool.options.unlisted import UnlistedOptions
from ranktool.options.weights import WeightOptions

Method = Literal[
    "mean", "median", "geometric", "l2", "mc1", "mc2", "mc3", "cemc", "footrule", "rra", "stuart",
    "rank-product",
]  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class AggregateOptions(UnlistedOptions, WeightOptions):
    """What is the consensus by a standard method?

    Borda's averages of the ranks (mean, median, geometric, l2), Markov chains (mc1 to mc3), the
    order closest to the lists (cemc, footrule), or tests for items that rank high more often than
    chance (rra, stuart, rank-product).
    """

    question: ClassVar[str] = "Consensus"
    example: ClassVar[str] = (
        "ranktool aggregate sample_data/golub_top20.tsv --total 3051 --method rra"
    )
    python_returns: ClassVar[str] = "`table` has each item's rank and score."
    python_example: ClassVar[str] = """
        >>> lists = {"x": ["a", "b", "c", "d"], "y": ["a", "c", "b", "d"], "z": ["b", "a", "c", "d"]}
        >>> ranktool.aggregate(lists, method="median").table["score"].tolist()
        [1.0, 2.0, 3.0, 4.0]
    """

    method: Method = option("mean", "How to combine the lists.")
    distance: Literal["kendall", "footrule"] = option("kendall", "For cemc: what to minimise.")
    exact: bool = option(False, "For rra: the exact p-value, in place of its upper bound.")
    top_cutoff: bool = option(False, "For rra: allow for how deep each list shows its ranks.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.exact + self.top_cutoff > (1 if self.method == "rra" else 0):
            raise InputError(
                "--exact and --top-cutoff each need --method rra, and exclude each other."
            )
        if self.distance != "kendall" and self.method not in ("cemc", "footrule"):
            raise InputError("--distance belongs to --method cemc. Add that, or leave it out.")
