"""`aggregate` on comparisons of two items: the order of the ratings, or of the plain records."""

from ranktool.answers.lead import Lead
from ranktool.commands.aggregate import findings
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.shared.pairs.ratings import Ratings, refusal, shape_note, whole
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, lines
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of


def run(pairs: Pairs, options: AggregateOptions, replicator: Replicator) -> Result:
    if options.background:
        raise refusal("aggregate", background="FILE")
    if options.method not in ("ensemble", "mean"):
        raise refusal("aggregate", method=options.method)
    unused = {"unlisted", "rrf_k"}
    if options.method == "mean":  # each game is a list, so the mean rank is from 1 to 2
        games = pairs.records.sum(axis=1)
        means = pairs.records @ [1, 1.5, 2] / games
        keys = without_noise(means)
        columns = {"item": pairs.items, "rank": keys, "score": means, "lists": whole(games)}
        table = _with_enough_games(rows_of(columns, best_first(pairs.items, keys)), options)
        finding = findings.finding(options.method, table, None)
        unused |= {"covariate", "order_effect"} if options.order_effect else {"covariate"}
        warnings = options.ignored(unused, by="the mean rank in pairs")
    else:
        ratings = Ratings(pairs, options, replicator)
        board = ratings.table({}, {})
        columns = {"item": board["item"], "rank": board["rank"], "score": board["rating"]}
        columns |= {"lists": board["games"], "signal": board["signal"]}
        table = _with_enough_games(columns, options)
        finding = lines(Lead.of_sorted(table["item"], table["score"]).sentence, ratings.allowance())
        warnings = [*options.ignored(unused, by="pairs"), *ratings.warnings()]
    return Result(
        columns=table,
        summary={"best": table["item"][0]},
        finding=finding,
        notes=(shape_note(pairs),),
        warnings=tuple(warnings),
    )


def _with_enough_games(table: Table, options: AggregateOptions) -> Table:
    """The items that are kept, ranked anew in the order of their column "rank"."""
    is_kept = table["lists"] >= (options.min_lists or 0)
    if not is_kept.any():
        most = counted(table["lists"].max(), "game")
        raise InputError(f"No item has more than {most}. Lower {as_typed('min_lists')}.")
    kept = rows_of(table, is_kept)
    return kept | {"rank": ranks_of(kept["rank"])}
