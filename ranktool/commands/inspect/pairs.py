"""`inspect` on comparisons of two items: each item's record, the best rated first."""

from ranktool.commands.inspect.options import InspectOptions
from ranktool.commands.shared.pairs.fitting import fitted
from ranktool.commands.shared.pairs.ratings import shape_note, whole
from ranktool.messages.wording import counted, examples
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first, rows_of


def run(pairs: Pairs, options: InspectOptions, replicator: Replicator) -> Result:
    records = whole(pairs.records)
    games = records.sum(axis=1)
    found = fitted(pairs, options)
    order = best_first(pairs.items, -found.fit.strengths)
    columns = {
        "item": pairs.items,
        "games": games,
        **dict(zip(("wins", "ties", "losses"), records.T, strict=True)),
    }
    return Result(
        columns=rows_of(columns, order),
        summary={"items": len(games), "games": whole(pairs.games.sum()).item()},
        finding=(
            f"Each item has from {games.min():,} to {counted(games.max(), 'game')}.\nCheck that those "
            f"with the best ratings are those you expect: {examples(pairs.items[order[:3]])}."
        ),
        notes=(shape_note(pairs),),
        warnings=tuple(found.warnings),
    )
