from dataclasses import dataclass

from ranktool.commands.signal.options import ModelOptions
from ranktool.options.analysis import PairOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class IntervalOptions(ModelOptions):
    """What bootstrap and impute share."""

    resamples: int = option(200, "How many resamples of the lists.", at_least=2)
    level: float = option(0.95, "The level of the intervals.", at_least=0.5, below=1)
    show: int = option(30, "Items in the plots and the stability matrix.", at_least=2, at_most=2000)

    @property
    def z(self) -> float:
        """How many standard errors an interval reaches to either side."""
        from statistics import NormalDist  # which no other command's help should wait for

        return NormalDist().inv_cdf((1 + self.level) / 2)


@dataclass(frozen=True, kw_only=True)
class BootstrapOptions(IntervalOptions, PairOptions):
    """How sure is the consensus?

    Resamples the lists to give intervals for each item's hidden score and for its rank, and its
    chance of being in the top k.
    """

    example = "ranktool bootstrap sample_data/bottles.csv --out results"

    top_k: int | None = option(
        None, "The k of top_k_chance. Default: 10, or a third of the items if fewer.", at_least=1
    )
    simultaneous: bool = option(
        False,
        "Rank intervals that hold for all items at once, and which items may be in the top k.",
    )
