"""The aggregators by name. To add one, write its function in engine/aggregate, and name it here.

The function takes the `Rankings` and the keywords in `takes`, and returns a `Consensus`.
"""

import math
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Method:
    """Where an aggregator's code is, and what it needs. The code loads only when chosen."""

    function: str  # as "module:name", under engine/aggregate
    takes: tuple[str, ...] = ()  # the options passed to it as keywords
    weights: Literal["used", "refused", "ignored"] = "used"
    scale: Literal["rank", "probability", "sum"] = "rank"  # of its score; a high sum is best
    uses_categories: bool = False
    skips_unassessed: bool = True  # if not, a list that did not assess an item counts against it
    is_random: bool = False  # it also takes `rng`
    averages_ranks: bool = False  # as they are, whatever the lengths of the lists
    is_cubic_in_lists: bool = False
    most_items: float = math.inf  # beyond which it takes minutes, or gigabytes
    weighs_coverage: bool = False  # an item that few lists assessed needs more to lead

    @property
    def is_test(self) -> bool:
        return self.scale == "probability"


MethodName = Literal[
    "mean",
    "median",
    "geometric",
    "l2",
    "mc1",
    "mc2",
    "mc3",
    "cemc",
    "footrule",
    "rra",
    "stuart",
    "rank-product",
    "rrf",
    "maic",
    "ensemble",
]
METHODS: dict[str, Method] = {
    "mean": Method("borda:mean", ("unlisted",), averages_ranks=True),
    "median": Method("borda:median", ("unlisted",), averages_ranks=True),
    "geometric": Method("borda:geometric_mean", ("unlisted",), averages_ranks=True),
    "l2": Method("borda:root_mean_square", ("unlisted",), averages_ranks=True),
    "mc1": Method("markov:mc1", scale="sum", weights="refused", most_items=30_000),
    "mc2": Method("markov:mc2", scale="sum", most_items=30_000),
    "mc3": Method("markov:mc3", scale="sum", most_items=30_000),
    "cemc": Method("closest:cemc", ("distance", "unlisted"), is_random=True, most_items=150),
    "footrule": Method("closest:footrule", ("unlisted",), most_items=5000),
    "rra": Method("significance:rra", ("exact", "top_cutoff"), "refused", "probability"),
    "stuart": Method("significance:stuart", (), "refused", "probability", is_cubic_in_lists=True),
    "rank-product": Method("significance:rank_product", (), "refused", "probability"),
    "rrf": Method(
        "borda:reciprocal_rank_fusion",
        ("rrf_k",),
        scale="sum",
        skips_unassessed=False,
    ),
    "maic": Method(
        "maic:maic",
        (),
        "ignored",
        "sum",
        uses_categories=True,
        skips_unassessed=False,
    ),
    "ensemble": Method(
        "ensemble:ensemble",
        ("unlisted", "rrf_k"),
        scale="sum",
        uses_categories=True,
        weighs_coverage=True,
    ),
}
