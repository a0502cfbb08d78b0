import numpy as np

from ranktool.commands.inspect.options import InspectOptions
from ranktool.engine.inspection import leading_items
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
    leaders = [", ".join(names) for names in leading_items(rankings, _ITEMS_SHOWN)]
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
