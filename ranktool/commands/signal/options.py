from dataclasses import dataclass
from typing import Literal

from ranktool.options.analysis import ExportOptions, PairOptions, WeightOptions
from ranktool.options.declaration import option
from ranktool.options.kinds import Label


@dataclass(frozen=True, kw_only=True)
class ModelOptions(WeightOptions, ExportOptions):
    """What signal, bootstrap and impute share."""

    question = "Consensus"
    uses_categories = True

    method: Literal["ep", "mcmc", "ga", "bradley-terry"] = option(
        "ep",
        "ep takes any input; the thesis's mcmc and ga need a few items, fully ranked; "
        "bradley-terry is the plain fit to pairs.",
    )
    reference: Label = option(None, "Add each item's score relative to this one's.", metavar="ITEM")
    equal_noise: bool = option(False, "Trust all lists alike, in place of learning their noise.")
    window: int = option(2, "For mcmc and ga: the most rows compared at once.", at_least=1)
    runs: int = option(10, "For mcmc and ga: independent runs, of which the median.", at_least=1)
    steps: int | None = option(
        None, "The length of a run. Default: 10,000 for mcmc and 250 for ga.", at_least=10
    )
    step_size: float = option(0.1, "For mcmc: the SD of a proposed step.", above=0)


@dataclass(frozen=True, kw_only=True)
class SignalOptions(ModelOptions, PairOptions):
    """What is the consensus, and by what margins?

    Estimates the hidden score of each item, of which every list is a noisy ordering. The scores
    are centred and have unit norm; higher is better. Noisy lists get less weight, and near-copies
    share one vote. For rows that each compare two items, it gives ratings and win probabilities.
    """

    example = "ranktool signal sample_data/bottles.csv"

    influence: bool = option(False, "Also fit without each list in turn, and say what changes.")
