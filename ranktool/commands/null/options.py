import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ranktool.commands.sra.options import SraOptions
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.options.analysis import BackgroundOptions
from ranktool.options.declaration import option
from ranktool.options.rankers import RankerOptions

if TYPE_CHECKING:
    from ranktool.rankings import Rankings

HOW_MANY_SHUFFLES = "How many shuffles. Default: 999, falling to 99 for very long lists."
_SHUFFLED_CELLS = 100_000_000  # a few seconds of work


@dataclass(frozen=True, kw_only=True)
class ShuffleOptions(SraOptions, RankerOptions):
    """The test against shuffled lists, which changepoint makes too."""

    uses_categories = True

    permutations: int | None = option(None, HOW_MANY_SHUFFLES, at_least=1, below=1_000_000)
    level: float = option(0.95, "The level of the bands and intervals.", at_least=0.5, below=1)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.permutations and self.permutations < self._needed:
            raise InputError(
                f"{as_typed(permutations=self.permutations)} is too few for "
                f"{as_typed(level=self.level)}: at least {self._needed} are needed."
            )

    def shuffles_of(self, rankings: "Rankings") -> int:
        """The number follows the size of the lists alone, so the p-value stays exact."""
        cells = 1 if self.has_outcome else int(rankings.listed.sum())
        hundreds = _SHUFFLED_CELLS // cells // 100
        return self.permutations or max(100 * min(hundreds, 10) - 1, 5 * self._needed + 4)

    @property
    def _needed(self) -> int:
        return math.ceil(1 / (1 - self.level) - 1e-6) - 1


@dataclass(frozen=True, kw_only=True)
class NullOptions(ShuffleOptions, BackgroundOptions):
    """How much do the lists agree, and is that more than chance would give?

    Compares two things with those of shuffled lists: the agreement curve, and how often two lists
    hold the same item, which also sees items that top only some of the lists. The verdict comes
    from one test over both and over all depths, so its false-alarm rate holds. With --outcome and
    --ranker, FILE is raw data, and the outcome is shuffled and the predictors ranked again.
    Unrelated studies often beat shuffled lists too: --background tests against real ones.
    """

    example = "ranktool null sample_data/lab*.tsv --out results"
