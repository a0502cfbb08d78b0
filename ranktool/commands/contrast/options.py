from dataclasses import dataclass
from typing import Literal

from ranktool.options.analysis import PairOptions
from ranktool.options.declaration import option
from ranktool.options.kinds import Label

_MOST_ITEMS = 300


@dataclass(frozen=True, kw_only=True)
class ContrastOptions(PairOptions):
    """Which items do the lists tell apart?

    Tests whether the items differ at all (Friedman, or Skillings–Mack where cells are missing),
    then each pair with a correction for their number, and draws a critical-difference diagram.
    To compare methods over benchmarks, the methods are the items and each data set is a list.
    """

    question = "Consensus"
    uses_categories = True
    example = "ranktool contrast sample_data/bottles.csv --out results"

    test: Literal["wilcoxon", "sign", "nemenyi", "wald"] | None = option(
        None,
        "The test of a pair. Default: wald, which uses common rivals, where cells are missing; else "
        "wilcoxon where there are scores on one scale; else sign.",
    )
    level: float = option(
        0.95, "The chance that no pair is wrongly said to differ.", at_least=0.5, below=1
    )
    show: int = option(
        30,
        "Contrast this many items, by mean rank. With --reference: all, up to 300.",
        at_least=2,
        at_most=_MOST_ITEMS,
    )
    reference: Label = option(
        None, "Test only this item against each other one, which finds more.", metavar="ITEM"
    )

    @property
    def most_items(self) -> int:
        return _MOST_ITEMS if self.reference is not None and not self.given({"show"}) else self.show
