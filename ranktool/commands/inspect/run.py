import numpy as np

from ranktool.commands.inspect.options import InspectOptions
from ranktool.messages.wording import counted
from ranktool.options.reading import InputOptions
from ranktool.rankings import Rankings
from ranktool.read import Data, Inputs, ReadLists
from ranktool.replicates import Replicator
from ranktool.result import Result

_ITEMS_SHOWN = 3


def run(data: Data, options: InspectOptions, inputs: Inputs, replicator: Replicator) -> Result:
    return inspect_lists(inputs.lists(data, options), options, inputs)


def inspect_lists(lists: ReadLists | Rankings, options: InputOptions, inputs: Inputs) -> Result:
    """The result of `inspect`. Refusals become warnings, so that the user can see their cause."""
    rankings = inputs.line_up(lists, options, only_warns=True)
    holders = (ranked := rankings.ranked).sum(axis=1)
    in_every, in_one = int((holders == len(rankings.lists)).sum()), int((holders == 1).sum())
    leaders = [", ".join(names) for names in _first_names(rankings, _ITEMS_SHOWN)]
    categories = {"category": np.array(rankings.categories, object)} if rankings.categories else {}
    return Result(
        columns={
            "list": np.array(rankings.lists, object),
            **{name: np.array(cells, object) for name, cells in _origins(lists).items()},
            "ranked": rankings.listed,
            "tied": rankings.tied.sum(axis=0),
            "missing": rankings.total - rankings.listed,
            "shared": (ranked & (holders > 1)[:, None]).sum(axis=0),
            "first_items": np.array(leaders, object),
            **categories,
        },
        summary={
            "lists": len(rankings.lists),
            "items": rankings.total,
            "in_every_list": in_every,
            "in_one_list": in_one,
        },
        finding=(
            f"Of {counted(rankings.total, 'item')}, {in_every:,} are ranked in every list and "
            f"{in_one:,} in one list only.\n"
            "Check that each list's first items are those you expect."
        ),
    )


def _first_names(rankings: Rankings, count: int) -> list[list[str]]:
    """The first `count` names of each list. Tied ones come in alphabetical order."""
    first = rankings.first.T
    depths = np.minimum(count, rankings.listed).astype(first.dtype)
    cells_on_top = np.flatnonzero((first > 0) & (first <= depths[:, None]))
    lists, rows = np.divmod(cells_on_top, first.shape[1])
    names = {row: rankings.names[row] for row in np.unique(rows).tolist()}
    leaders: list[list[str]] = [[] for _ in rankings.lists]
    cells = zip(lists.tolist(), first[lists, rows].tolist(), rows.tolist(), strict=True)
    for j, _, name in sorted((j, place, names[row]) for j, place, row in cells):
        if len(leaders[j]) < count:
            leaders[j].append(name)
    return leaders


def _origins(lists: ReadLists | Rankings) -> dict[str, list[str | None]]:
    """Each list's file, the column that it was ranked by, and the end that is its top."""
    if isinstance(lists, Rankings):
        unknown: list[str | None] = [None] * len(lists.lists)
        best = lists.best or ["low"] * len(unknown)
        return {"source": unknown, "column": unknown, "best": [*best]}
    return {
        "source": [listing.source for listing in lists.listings],
        "column": [listing.column or None for listing in lists.listings],
        "best": [listing.best for listing in lists.listings],
    }
