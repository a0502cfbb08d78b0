"""One list as its file gave it, before it is lined up with the others."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ranktool.rankings import Best, Floats, Mask, Positions, sort_keys
from ranktool.read.numbers import Numbers


@dataclass(kw_only=True, eq=False)
class Listing:
    name: str
    source: str
    column: str  # what it was ranked by; empty for the order of its rows
    kind: Literal["order", "ranks", "scores"]
    best: Best
    codes: Positions  # of its items, in the order of the file
    numbers: Numbers  # NaN where a row has no score
    lists_the_top: bool = False  # so an absent item lies below, by default
    weights: Floats | None = None
    statistic: str | None = None  # a finer column to rank by
    category: str | None = None
    evidence: Floats | None = None  # signed: positive for a rise, larger where stronger
    passes_cutoff: Mask | None = None  # where the cutoff was judged on other numbers than these

    @property
    def keys(self) -> Floats:
        return sort_keys(self.numbers.sortable, self.best)

    @property
    def scored(self) -> Positions:
        """The codes of the items that it ranks."""
        return self.codes[~np.isnan(self.numbers.values)] if self.numbers.has_gaps else self.codes
