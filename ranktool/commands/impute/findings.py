"""What impute refuses, and what it says of its result."""

from collections.abc import Iterator, Sequence

import numpy as np

from ranktool.commands.impute.options import ImputeOptions
from ranktool.commands.signal.preparation import check_search
from ranktool.engine.signal.impute import FEW_DONORS, donates_scores, has_gaps
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, percent
from ranktool.rankings import Rankings
from ranktool.result import Table

_LEAST_CORRELATION = 0.7  # below it, the two estimates share less than half their variance
# Seconds that one imputation takes for each cell: to fit the model, and for each resample. Timed on
# one core of an AMD EPYC, on 20,000 to 80,000 cells, where they were right within a factor of two.
_SECONDS_TO_FIT, _SECONDS_TO_RESAMPLE = 2.5e-6, 1e-8
_LONG_WAIT = 10  # seconds; a convention, shared with the first line of progress in a log
# Cells × imputations × resamples. It is a budget, which keeps a run within a laptop's memory.
_MOST_WORK = 2e10


# Cells in one completed table. More take over five seconds for each imputation.
_MOST_CELLS_BELOW_CUTS = 2_000_000


def imputed(share: float, correlation: float) -> str:
    return (
        f"{percent(share)} of the cells were imputed, and the result correlates {correlation:.2f} "
        "with the estimate that imputes nothing."
    )


def wait_warnings(rankings: Rankings, options: ImputeOptions) -> Iterator[str]:
    """A warning of how long the run will take, if that is long."""
    cells = rankings.total * len(rankings.lists) * options.imputations_of(rankings)
    seconds = cells * (_SECONDS_TO_FIT + _SECONDS_TO_RESAMPLE * options.resamples)
    if has_gaps(rankings) and seconds >= _LONG_WAIT:
        wait = (
            f"{round(seconds, -1):.0f} seconds" if seconds < 90 else f"{seconds / 60:.0f} minutes"
        )
        only_cuts = " Here they all lie below the lists' cuts, where imputing adds nothing."
        yield (
            f"Imputing will take roughly {wait} on one core. {as_called('bootstrap')} is much "
            f"quicker, and takes the gaps as they are.{only_cuts if rankings.is_complete else ''}"
        )


def nothing_imputed(rankings: Rankings) -> str:
    return (
        f"Nothing was imputed, so this is the result of {as_called('bootstrap')}. Every gap lies below "
        f"a list's cut, where imputing only repeats the model, and with {rankings.total:,} items it "
        "would take minutes or hours."
    )


def how_filled(rankings: Rankings) -> Iterator[str]:
    if not has_gaps(rankings):
        yield f"Nothing is missing, so this is the result of {as_called('bootstrap')}."
    if not rankings.assessed.all():
        donated = "scores" if donates_scores(rankings) else "relative positions"
        how = "all equally likely" if rankings.weights is None else "in proportion to the weights"
        yield f"Gaps take the same item's {donated} in other lists, {how}."
    if (rankings.listed < rankings.extent).any():
        yield "Items below a cut are ordered by draws from the fitted model."


def warnings(
    table: Table, correlation: float, with_few_donors: list[str], converged: Sequence[bool]
) -> Iterator[str]:
    if with_few_donors:
        yield (
            f"Fewer than {FEW_DONORS} studies observed {examples(with_few_donors)}. Imputing only "
            "repeats those few values, so the error without imputation is used where it is larger."
        )
    differences = np.abs(table["signal"] - table["direct_signal"])
    apart = differences > 2 * np.hypot(table["se"], table["direct_se"])
    if apart.any() or correlation < _LEAST_CORRELATION:
        which = f" on {examples(table['item'][apart])}" if apart.any() else ""
        yield (
            f"The estimates with and without imputation disagree{which}. Scores may not be "
            "comparable across the studies; direct_signal does not assume that they are."
        )
    if stopped := len(converged) - sum(converged):
        yield (
            f"The fit had not converged on {stopped:,} of the {len(converged):,} completed tables, "
            "so the margins are rough. Compare with direct_signal, which imputes nothing."
        )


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
    fits = options.imputations_of(rankings) * options.resamples
    check_search(rankings, options, fits)
    if fits * rankings.total * len(rankings.lists) > _MOST_WORK:
        raise InputError(
            f"{fits:,} resamples of {counted(rankings.total, 'item')} would take too long. Use "
            f"{as_called('bootstrap')}, which takes gaps as they are, or lower "
            f"{as_typed('imputations')} and {as_typed('resamples')}."
        )
