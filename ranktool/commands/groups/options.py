from dataclasses import dataclass

from ranktool.options.analysis import KnownOptions, PairOptions
from ranktool.options.declaration import option


@dataclass(frozen=True, kw_only=True)
class GroupsOptions(KnownOptions, PairOptions):
    """Do the lists fall into camps?

    Looks for groups of lists that each have a consensus of their own, and for the items that
    divide them. The answer is one group unless there is strong evidence for more. With --known,
    the groups are given, and it tests whether they rank differently, and on which items.
    """

    question = "Consensus"
    example = "ranktool groups sample_data/bottles.csv --out results"

    groups: int | None = option(
        None, "How many groups. Default: as many as the evidence supports.", at_least=1, at_most=20
    )
    permutations: int = option(
        999, "With --known: how many shuffles of the groups.", at_least=19, below=1_000_000
    )
