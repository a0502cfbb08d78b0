"""Whether the lists have anything to rank in the direction that was asked for."""

from itertools import islice
from typing import Literal

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.rankings import Floats, Rankings

Direction = Literal["up", "down"]

_WAYS: dict[Direction, int] = {"up": 1, "down": -1}
# Of 100 Gaussian sizes, the largest is about four times the median; of a stub, twice.
_ENOUGH_FOR_A_TAIL, _SHORTEST_TAIL = 100, 3
_WEAK_END = 0.1  # of the size at the other end


class NothingToRankError(InputError):
    """The lists have no effects in the direction that was asked for."""


def directions_of(rankings: Rankings) -> tuple[Direction, ...]:
    """Those in which two lists have an end. The leaders of another would be unchanged items."""
    assert rankings.signed_evidence is not None
    columns = rankings.signed_evidence.T
    return tuple(
        direction
        for direction, way in _WAYS.items()
        if len([*islice((own for own in columns if _has_an_end(way * own)), 2)]) == 2
    )


def check_direction(rankings: Rankings, direction: str | None) -> None:
    if rankings.signed_evidence is None or direction not in _WAYS:
        return
    if len(rankings.first) < _ENOUGH_FOR_A_TAIL:  # so few items are read as an order, not as hits
        return
    if direction not in directions_of(rankings):
        moves, other = ("rises", "down") if direction == "up" else ("falls", "up")
        raise NothingToRankError(
            f"There are no {moves} to rank: the lists have none, or were cut off before them. "
            f"{as_typed(direction=other)} ranks the other end."
        )


def _has_an_end(evidence: Floats) -> bool:
    """Whether there are values above 0, and more than a stub of noise that stops with no tail."""
    sizes = evidence[evidence > 0]
    if len(sizes) < _ENOUGH_FOR_A_TAIL:
        return len(sizes) > 0
    is_weak = sizes.max() < _WEAK_END * -np.nanmin(evidence)
    return not (is_weak and sizes.max() < _SHORTEST_TAIL * np.median(sizes))
