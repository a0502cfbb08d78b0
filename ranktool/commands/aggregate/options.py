from dataclasses import dataclass
from typing import Literal

from ranktool.commands.aggregate.methods import METHODS, MethodName
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.analysis import (
    BackgroundOptions,
    ExportOptions,
    PairOptions,
    UnlistedOptions,
    WeightOptions,
)
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class AggregateOptions(
    BackgroundOptions, UnlistedOptions, WeightOptions, ExportOptions, PairOptions
):
    """What is the consensus by a standard method?

    The default, ensemble, is the mean of signal, rrf and geometric. The others are
    Borda's averages of the ranks (mean, median, geometric, l2), Markov chains (mc1 to mc3), the
    order closest to the lists (cemc, footrule), tests for items that rank high more often than
    chance (rra, stuart, rank-product), or sums over the lists that hold an item (rrf, and maic,
    which learns each list's weight). The tests count copies and --categories once. With
    --background, each item is also tested against its usual standing.
    """

    question = "Consensus"
    uses_categories = True
    example = "ranktool aggregate sample_data/lab*.tsv --direction up --method rra"

    method: MethodName = option("ensemble", "How to combine the lists.")
    distance: Literal["kendall", "footrule"] = option("kendall", "For cemc: what to minimise.")
    exact: bool = option(False, "For rra: the exact p-value, in place of its upper bound.")
    top_cutoff: bool = option(False, "For rra: allow for how deep each list shows its ranks.")
    rrf_k: float = option(60.0, "For rrf: the k in 1/(k + rank). Less favours the top.", at_least=0)
    min_lists: int | None = option(
        None, "Leave out the items that fewer lists ranked. No score changes.", at_least=1
    )

    @property
    def depends_on_total(self) -> bool:
        return METHODS[self.method].is_test  # the other methods' orders hardly change with it

    @property
    def depends_on_missing(self) -> bool:
        return METHODS[self.method].skips_unassessed or self.background is not None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.exact + self.top_cutoff > (1 if self.method == "rra" else 0):
            raise InputError(
                f"{as_typed(exact=True)} and {as_typed(top_cutoff=True)} each need "
                f"{as_typed(method='rra')}, and exclude each other."
            )
        if self.distance != "kendall" and self.method not in ("cemc", "footrule"):
            raise InputError(
                f"{as_typed('distance')} belongs to {as_typed(method='cemc')}. Add that, or leave it out."
            )
