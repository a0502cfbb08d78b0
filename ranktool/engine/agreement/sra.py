"""The curve of sequential rank agreement (Ekstrøm, Gerds and Jensen 2019, section 2)."""

from collections.abc import Iterable

from ranktool.engine.agreement.curve import CELLS_A_BATCH, Curve, curve_of, fill_totals
from ranktool.engine.agreement.definition import Definition
from ranktool.engine.agreement.fills import Filler
from ranktool.engine.canonical import canonical
from ranktool.engine.replication import Replicates
from ranktool.rankings import Floats, Rankings

# By default, as many fills as hold this many cells in all: about a second of work.
_FEWEST_FILLS, _MOST_FILLS, _FILLED_CELLS = 20, 1000, 40_000_000


def sra(
    rankings: Rankings, definition: Definition, fills: int | None, replicates: Replicates
) -> tuple[Curve, int]:
    """The curve, and the number of random fills that it took."""
    used = 0

    def fill() -> Iterable[Floats]:
        nonlocal used
        filler = Filler(canonical(rankings), definition.depth)
        cells = filler.items * len(rankings.lists)
        used = fills or min(max(_FILLED_CELLS // cells, _FEWEST_FILLS), _MOST_FILLS)
        return replicates.run(
            fill_totals,
            (filler, definition),
            stream="fills",
            count=used,
            batch=CELLS_A_BATCH // cells,
        )

    curve = curve_of(rankings, definition, fill)
    return curve, used
