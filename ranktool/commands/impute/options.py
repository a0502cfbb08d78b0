from dataclasses import dataclass
from typing import TYPE_CHECKING

from ranktool.commands.bootstrap.options import IntervalOptions
from ranktool.options.declaration import option

if TYPE_CHECKING:
    from ranktool.rankings import Rankings

_COMPLETED_CELLS = 2_500_000  # a few seconds of work


@dataclass(frozen=True, kw_only=True)
class ImputeOptions(IntervalOptions):
    """What is the consensus of studies that each cover only some items?

    Fills the gaps many times with the same item's scores from other studies, estimates the hidden
    scores from each completed table, and pools them. This assumes that scores are comparable
    across studies, so the estimate without imputation stands beside it.
    """

    example = (
        "ranktool impute sample_data/smoking_trials.tsv --score-column rate --best high "
        "--weight-column patients --reference no_contact"
    )

    imputations: int | None = option(
        None, "How many completed tables. Default: 50, falling to 5 for large ones.", at_least=2
    )
    keep_tables: bool = option(False, "With --out, save the completed tables too.")

    def imputations_of(self, rankings: "Rankings") -> int:
        """Rubin's degrees of freedom allow for there being few."""
        affordable = _COMPLETED_CELLS // (rankings.total * len(rankings.lists))
        return self.imputations or min(max(affordable, 5), 50)
