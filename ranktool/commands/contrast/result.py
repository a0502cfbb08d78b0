"""What `contrast` returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from ranktool.engine.contrast.pairwise import Pairs
from ranktool.rankings import Mask
from ranktool.result import Result, Table


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ContrastResult(Result):
    items: Table
    pairs: Pairs
    differ: Mask  # items × items
    method: str  # the test of the pairs and its correction, in words

    def side_tables(self) -> Mapping[str, Table]:
        return {"items": self.items}
