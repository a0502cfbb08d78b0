"""What every aggregator returns."""

from dataclasses import dataclass

from ranktool.rankings import Floats


@dataclass(frozen=True)
class Consensus:
    """Each array has one value for each row of the rankings, unless it says otherwise."""

    score: Floats  # as the method defines it; NaN only for an item that no list assessed
    keys: Floats  # what orders the items, lowest first
    p_value: Floats | None = None
    distance: float | None = None  # from the consensus to the lists, where that was minimised
    list_weights: Floats | None = None  # one for each list, where the method learns them
    converged: bool = True  # false if an iteration stopped at its limit
