"""What every aggregator returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ranktool.rankings import Floats, Positions


@dataclass(frozen=True)
class Consensus:
    """Each array has one value for each row of the rankings, unless it says otherwise."""

    score: Floats  # as the method defines it; NaN only for an item that no list assessed
    keys: Floats  # what orders the items, lowest first
    p_value: Floats | None = None
    distance: float | None = None  # from the consensus to the lists, where that was minimised
    list_weights: Floats | None = None  # one for each list, where the method learns them
    member_ranks: Mapping[str, Positions] = field(default_factory=dict)  # of an ensemble
    converged: bool = True  # false if an iteration stopped at its limit
