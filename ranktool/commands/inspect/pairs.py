"""`inspect` on comparisons of two items: each item's record, the best rated first."""

from ranktool.commands.inspect.options import InspectOptions
from ranktool.commands.shared.pairs.fitting import Fitted
from ranktool.commands.shared.pairs.ratings import record_columns, shape_note, whole
from ranktool.messages.wording import counted, examples
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first, rows_of


def run(pairs: Pairs, options: InspectOptions, replicator: Replicator) -> Result:
    found, records = Fitted(pairs, options), record_columns(pairs)
    order, games = best_first(pairs.items, -found.fit.strengths), records["games"]
    return Result(
        columns=rows_of({"item": pairs.items, **records}, order),
        summary={"items": len(games), "games": whole(pairs.games.sum()).item()},
        finding=(
            f"Each item has from {games.min():,} to {counted(games.max(), 'game')}.\nCheck that those "
            f"with the best ratings are those you expect: {examples(pairs.items[order[:3]])}."
        ),
        notes=(shape_note(pairs),),
        warnings=tuple(found.covariate_warnings),
    )
