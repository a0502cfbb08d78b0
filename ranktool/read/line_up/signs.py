"""Whether the lists' signs fit the direction that was asked for, or the lack of one."""

from itertools import islice
from typing import Literal

import numpy as np

from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import quoted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Floats, Indices, Rankings

# The top that is searched: a tenth of the list, within these bounds.
_SHALLOWEST, _DEEPEST = 10, 200
_FEWEST_OPPOSITE = 3
_MOST_LISTS = 2000  # every pair of lists is compared
_RARELY = 0.01  # the chance that some pair of unrelated lists seems to share its top
Direction = Literal["up", "down"]

_WAYS: dict[Direction, int] = {"up": 1, "down": -1}
# Of 100 Gaussian sizes, the largest is about four times the median; of a stub, twice.
_ENOUGH_FOR_A_TAIL, _SHORTEST_TAIL = 100, 3
_WEAK_END = 0.1  # of the size at the other end


def check_signs_agree(rankings: Rankings, options: InputOptions) -> None:
    """Ask for a direction if two lists share their top, and most of it moves in opposite ways.

    Ranked without regard to sign, they would agree perfectly.
    """
    evidence, is_settled = rankings.signed_evidence, options.direction or options.tells_signs_apart
    if evidence is None or not rankings.has_effects or is_settled:
        return
    lists = np.flatnonzero(_ignore_signs(rankings, evidence))[:_MOST_LISTS]
    if len(lists) < 2:
        return
    depths = np.minimum(np.clip(rankings.extent // 10, _SHALLOWEST, _DEEPEST), rankings.listed)
    on_top = ((rankings.first > 0) & (rankings.first <= depths))[:, lists]
    rows = np.flatnonzero(on_top.sum(axis=1) > 1)
    signs = np.nan_to_num(np.sign(evidence[rows][:, lists])) * on_top[rows]
    shared = np.abs(signs).T @ np.abs(signs)
    opposite = (shared - signs.T @ signs) / 2
    is_opposed = (2 * opposite > shared) & (opposite >= min(_FEWEST_OPPOSITE, len(evidence)))
    if rankings.total_known:
        is_opposed &= shared >= _most_by_chance(on_top.sum(axis=0), rankings.extent[lists])
    if is_opposed.any():
        a, b = np.unravel_index((opposite * is_opposed).argmax(), opposite.shape)
        raise InputError(
            f"Lists {quoted(rankings.lists[lists[a]])} and {quoted(rankings.lists[lists[b]])} share "
            f"{shared[a, b]:,.0f} top items, but {opposite[a, b]:,.0f} of them move in opposite "
            f"directions. Pass {as_typed(direction='up')}, down or both to tell rises from falls, or "
            f"{as_typed(direction='any')} to count them as agreement."
        )


def _ignore_signs(rankings: Rankings, evidence: Floats) -> list[bool]:
    """For each list, whether it is ranked by anything but its signed evidence."""
    if rankings.scores is None or rankings.best is None:
        return [True] * len(rankings.lists)
    return [
        best == "abs" or not np.array_equal(own, scores, equal_nan=True)
        for best, own, scores in zip(rankings.best, evidence.T, rankings.scores.T, strict=True)
    ]


def _most_by_chance(tops: Indices, extents: Indices) -> Floats:
    """How much each pair's tops may overlap if unrelated: a Gaussian bound on the hypergeometric."""
    items = np.maximum.outer(extents, extents)
    mean = np.outer(tops, tops) / items
    variance = mean * (1 - tops[:, None] / items) * (1 - tops / items)
    pairs = len(tops) * (len(tops) - 1) / 2
    most: Floats = mean + np.sqrt(2 * variance * np.log(pairs / _RARELY))
    # Tops that are most of their lists cannot overlap beyond chance, and their signs still matter.
    return np.minimum(most, np.minimum.outer(tops, tops))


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
