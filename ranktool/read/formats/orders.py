"""The lists of a format that leaves no doubt of what is a list and what an item."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, TypeAlias

from ranktool.messages.spelling import as_typed
from ranktool.read.file import File
from ranktool.read.source.limits import check_cells, check_lists

Ties: TypeAlias = Sequence[Sequence[str]]  # groups of tied names, best first
Ballot: TypeAlias = tuple[int, Ties]  # with how many cast it


class Order(NamedTuple):
    names: list[str]  # of the lists that are all this one
    ties: Ties
    category: str | None = None


@dataclass(frozen=True)
class Orders:
    file: File
    orders: list[Order]
    universe: list[str] | None = None  # every item, if the file declares them


def election(file: File, names: list[str], ballots: list[Ballot]) -> Orders:
    """A list for each voter who ranked anything. Those who voted alike share one `Order`."""
    ballots = [(count, ties) for count, ties in ballots if any(ties)]
    if not (voters := sum(count for count, _ in ballots)):
        raise file.error("there are no orders. Check the step that wrote it.")
    check_lists(file.label, voters, file.options)
    check_cells(file.label, voters * len(names), file.options)
    are_short = any(sum(map(len, ties)) < len(names) for _, ties in ballots)
    if are_short and not file.options.given({"missing"}):
        file.note(
            "an alternative that a voter left out was taken to lie below the ranked ones. If voters "
            f"saw only some of them, pass {as_typed(missing='unknown')}."
        )
    voter = (f"voter{number + 1}" for number in range(voters))
    return Orders(file, [Order([*islice(voter, count)], ties) for count, ties in ballots], names)
