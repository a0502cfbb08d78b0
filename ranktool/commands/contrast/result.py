"""What `contrast` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_lowercase

import numpy as np

from ranktool.answers.differences import Differences
from ranktool.engine.contrast.cliques import cliques
from ranktool.engine.contrast.pairwise import PairTests
from ranktool.rankings import Mask, Names
from ranktool.result import Result, Table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ContrastResult(Result):
    answer: Differences
    items: Table
    pairs: PairTests
    differ: Mask  # items × items
    method: str  # the test of the pairs and its correction, in words

    def side_tables(self) -> Mapping[str, Table]:
        return {"items": self.items}


def letters(differ: Mask) -> Names:
    """For each item, such as "a,b". Two items share a letter exactly when they do not differ."""
    own_letters: list[list[str]] = [[] for _ in differ]
    for number, members in enumerate(cliques(differ)):
        lap, place = divmod(number, len(ascii_lowercase))
        for item in members:
            own_letters[item].append(f"{ascii_lowercase[place]}{lap + 1 if lap else ''}")
    return np.array([",".join(own) for own in own_letters], object)
