"""The false discovery rate of each top of the consensus."""

from dataclasses import dataclass, field

import numpy as np

from ranktool.engine.p_values import q_values
from ranktool.rankings import Floats, Indices


@dataclass(frozen=True)
class Evidence:
    """The items are in the order of the consensus."""

    signal: Floats
    p_values: Floats  # ends × items: for standing high and, if the bottom counts too, low
    total: int  # of the items
    deepest: int | None = None  # that a shortlist may go
    others: Floats = field(default_factory=lambda: np.empty((0, 0)))  # p-values that share the rate

    def q_values(self) -> Floats:
        """Ends × items: the least rate at which the shortlist reaches the item from that end.

        The first n items of the consensus take the rate of the n smallest p-values. Tied items are
        on the shortlist together.
        """
        tests = self.total * (len(self.p_values) + len(self.others))
        every = q_values(np.append(self.p_values, self.others), tests)
        by_end = np.sort(every[: self.p_values.size].reshape(self.p_values.shape))
        if self.deepest:
            by_end[:, self.deepest :] = 1
        top = by_end[0, _last_of_ties(-self.signal)]
        bottoms = [q[_last_of_ties(self.signal[::-1])][::-1] for q in by_end[1:]]
        return np.array([top, *bottoms])


def _last_of_ties(ascending: Floats) -> Indices:
    return np.searchsorted(ascending, ascending, "right") - 1
