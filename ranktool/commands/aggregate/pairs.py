"""`aggregate` on comparisons of two items: each game is a list, so the mean rank is from 1 to 2."""

from ranktool.commands.aggregate import findings
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.shared.pairs.ratings import shape_note, whole
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first


def run(pairs: Pairs, options: AggregateOptions, replicator: Replicator) -> Result:
    if given := options.given({"method", "background"}):
        raise InputError(
            f"Each row compares two items, and {given[0].typed} means nothing for such pairs. "
            f"{as_called('signal')} gives their ratings."
        )
    records = pairs.records
    games = records.sum(axis=1)
    means = records @ [1, 1.5, 2] / games
    keys = without_noise(means)
    order = best_first(pairs.items, keys)
    order = order[games[order] >= (options.min_lists or 0)]
    if not len(order):
        raise InputError(
            f"No item has more than {counted(games.max(), 'game')}. Lower {as_typed('min_lists')}."
        )
    table = {
        "item": pairs.items[order],
        "rank": ranks_of(keys[order]),
        "score": means[order],
        "lists": whole(games[order]),
    }
    return Result(
        columns=table,
        summary={"best": table["item"][0]},
        finding=findings.finding(options.method, table, None),
        notes=(shape_note(pairs),),
        warnings=(
            "This is only each item's share of the points, which ignores the strength of its "
            f"opponents. {as_called('signal')} allows for that.",
            *options.ignored({"unlisted", "rrf_k"}, by="pairs"),
        ),
    )
