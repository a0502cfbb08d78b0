from dataclasses import dataclass
from typing import Literal

from ranktool.options.declaration import option
from ranktool.options.reading import LimitOptions


@dataclass(frozen=True, kw_only=True)
class SimulateOptions(LimitOptions):
    """Make lists with a known truth, to plan a study.

    Each list orders a hidden signal of unit norm plus noise. With --out, the signal is saved too.
    """

    question = "Making lists"
    example = "ranktool simulate --items 20 --poor 2 | ranktool signal -"
    argument = None

    items: int = option(10, "How many items.", at_least=2)
    lists: int = option(10, "How many lists.", at_least=2)
    noise: float | None = option(None, "The SD of the noise. Default: 0.4/√items.", at_least=0)
    poor: float = option(0.0, "Lists in random order: a count, or a share below 1.", at_least=0)
    signal: Literal["normal", "exponential", "sparse"] = option(
        "normal", "The shape of the signal; sparse is exponential for 5% of the items, else 0."
    )
    noise_shape: Literal["normal", "gumbel", "heavy"] = option(
        "normal", "The shape of the noise; heavy is Student's t with 3 degrees of freedom."
    )
    top: int | None = option(None, "Rank only this many, and tie the rest below.", at_least=1)
    background_lists: int = option(
        0, "Also make so many lists about other questions, saved as a background.", at_least=0
    )
    usual: float = option(
        0.2,
        "The share of the items whose signal is the same for every question.",
        at_least=0,
        at_most=1,
    )
