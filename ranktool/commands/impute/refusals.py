"""The lists that impute cannot help with."""

from ranktool.commands.impute.options import ImputeOptions
from ranktool.commands.signal.preparation import check_search
from ranktool.engine.signal.impute import has_gaps
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted
from ranktool.rankings import Rankings

# Cells × imputations × resamples. It is a budget, which keeps a run within a laptop's memory.
_MOST_WORK = 2e10


# Cells in one completed table. More take over five seconds for each imputation.
_MOST_CELLS_BELOW_CUTS = 2_000_000


def has_gaps_to_fill(rankings: Rankings, options: ImputeOptions) -> bool:
    """Below the cuts imputing only repeats the model, so a huge table of such gaps is left as it is."""
    is_huge = rankings.total * len(rankings.lists) > _MOST_CELLS_BELOW_CUTS
    needs_tables = options.keep_tables or options.method != "ep"
    return has_gaps(rankings) and not (is_huge and rankings.is_complete and not needs_tables)


def check(rankings: Rankings, options: ImputeOptions) -> None:
    if not has_gaps_to_fill(rankings, options):
        check_search(rankings, options, fits=options.resamples)
        return
    if rankings.unseen and not rankings.is_complete:
        raise InputError(
            f"{as_typed('total')} adds {counted(rankings.unseen, 'item')} that no study observed, "
            f"so there is nothing to impute from. Leave {as_typed('total')} out."
        )
    fits = options.imputations * options.resamples
    check_search(rankings, options, fits)
    if fits * rankings.total * len(rankings.lists) > _MOST_WORK:
        raise InputError(
            f"{fits:,} resamples of {counted(rankings.total, 'item')} would take too long. Use "
            f"{as_called('bootstrap')}, which takes gaps as they are, or lower "
            f"{as_typed('imputations')} and {as_typed('resamples')}."
        )
