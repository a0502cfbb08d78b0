from dataclasses import dataclass
from typing import ClassVar

from ranktool.commands.bootstrap.options import IntervalOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class ImputeOptions(IntervalOptions):
    """What is the consensus of studies that each cover only some items?

    Fills the gaps many times with the same item's scores from other studies, estimates the hidden
    scores from each completed table, and pools them. This assumes that scores are comparable
    across studies, so the estimate without imputation stands beside it.
    """

    example: ClassVar[str] = (
        "ranktool impute sample_data/smoking_trials.tsv --score-column rate --best high "
        "--weight-column patients --reference no_contact"
    )

    imputations: int = option(50, "How many completed tables.", at_least=2)
    keep_tables: bool = option(False, "With --out, save the completed tables too.")
