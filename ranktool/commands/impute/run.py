"""The consensus over completed tables: what it refuses, and what it says of its result."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ranktool.commands.impute.options import ImputeOptions
from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.commands.shared.one_order import majority_warnings, unassessed_warnings
from ranktool.commands.signal.findings import Findings, signal_table, stability_table
from ranktool.commands.signal.preparation import Prepared, check_search
from ranktool.engine.majority import majorities
from ranktool.engine.signal.impute import (
    FEW_DONORS,
    Pooled,
    Study,
    donates_scores,
    has_gaps,
    imputations,
    pool,
)
from ranktool.engine.signal.order import order_of
from ranktool.engine.signal.scale import relative_interval, signal_interval
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, lines, percent
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table

_LEAST_CORRELATION = 0.7  # below it, the two estimates share less than half their variance
# Cells × imputations × resamples. It is a budget, which keeps a run within a laptop's memory.
_MOST_WORK = 2e10
# Cells in one completed table. More take over five seconds for each imputation.
_MOST_CELLS_BELOW_CUTS = 2_000_000


class ImputeResult(Result):
    may_be_empty = ("missing_information",)  # where the gaps were left as they are

    rankings: Rankings
    completed: list[Floats]
    options: ImputeOptions

    def side_tables(self) -> Mapping[str, Table]:
        tables = {"stability": stability_table(self.columns, self.options.show)}
        if self.completed:
            tables["tables"] = _long_table(self.rankings, self.completed)
        return tables


def run(data: Data, options: ImputeOptions, inputs: Inputs, replicator: Replicator) -> ImputeResult:
    given = inputs.rankings(data, options)
    check_separate_data(given, "Imputing")
    count, fills = options.imputations_of(given), _has_gaps_to_fill(given, options)
    if fills:
        _check_can_fill(given, options, fits=count * options.resamples)
    else:
        check_search(given, options, fits=options.resamples)
    prepared = Prepared(given, options, to_impute=fills)
    rankings, direct = prepared.rankings, prepared.fitted.posterior
    study = Study(
        direct=prepared.fitted,
        fills=fills,
        by_scores=donates_scores(rankings),
        resamples=options.resamples,
        reference=prepared.reference,
        keeps_tables=options.keep_tables,
    )
    imputed = imputations(study, count, replicator)
    pooled = pool(study, imputed, options.level)
    table = _main_table(study, pooled)
    # Imputing can make no lead clearer than the lists themselves do.
    winners = order_of(direct, pooled.signal).winners(replicator.generator("draws"))
    found = Findings(prepared, pooled.signal, winners)
    share = 1 - rankings.listed.sum() / (rankings.total * len(rankings.lists)) if fills else 0.0
    correlation = float(pooled.signal @ direct.signal)
    warnings = [*found.warnings, *majority_warnings(rankings, majorities(rankings, -pooled.signal))]
    if not (is_as_asked := fills == has_gaps(rankings)):
        warnings.append(
            f"Nothing was imputed, so this is the result of {as_called('bootstrap')}. Every gap lies "
            "below a list's cut, where imputing only repeats the model, and with "
            f"{rankings.total:,} items it would take minutes or hours."
        )
        table = {**table, "missing_information": np.full(len(table["item"]), np.nan)}
    if fills:
        is_observed = rankings.assessed.any(axis=1)
        warnings += unassessed_warnings(rankings)
        with_few_donors = sorted(rankings.items[pooled.has_few_donors & is_observed])
        converged = [one.converged for one in imputed]
        warnings += _warnings(table, correlation, with_few_donors, converged)
    extent = (
        f"{percent(share)} of the cells were imputed, and the result correlates {correlation:.2f} "
        "with the estimate that imputes nothing."
    )
    return ImputeResult(
        columns=table,
        verbatim=("tables",),
        summary=found.summary | {"share_imputed": share, "correlation_with_direct": correlation},
        finding=lines(found.lead.sentence, extent if share else ""),
        notes=(*(_how_filled(rankings) if is_as_asked else ()), *found.notes),
        warnings=tuple(warnings),
        resolved=prepared.resolved | {"imputations": count},
        rankings=rankings,
        completed=[one.table for one in imputed if one.table is not None],
        options=options,
    )


def _main_table(study: Study, pooled: Pooled) -> Table:
    columns = {
        "se": pooled.se,
        **signal_interval(pooled.signal, pooled.half_width),
        "missing_information": pooled.missing_information,
    }
    if study.reference is not None and pooled.relative_half_width is not None:
        columns |= relative_interval(pooled.signal, study.reference, pooled.relative_half_width)
    direct = study.direct.posterior
    columns |= {"direct_signal": direct.signal, "direct_se": direct.errors(direct.signal)}
    return signal_table(study.direct.rankings.items, pooled.signal, columns)


def _long_table(rankings: Rankings, completed: Sequence[Floats]) -> Table:
    """A row for each cell of each completed table, in the order of the names."""
    rows, columns = (np.argsort(names, kind="stable") for names in (rankings.items, rankings.lists))
    cells, count = np.ix_(columns, rows), len(completed)
    return {
        "imputation": np.repeat(np.arange(1, count + 1), rankings.first.size),
        "list": np.tile(np.array(rankings.lists, object)[columns].repeat(len(rows)), count),
        "item": np.tile(rankings.items[rows], count * len(columns)),
        "score": np.concatenate([table.T[cells].ravel() for table in completed]),
        "imputed": np.tile(~rankings.ranked.T[cells].ravel(), count),
    }


def _how_filled(rankings: Rankings) -> Iterator[str]:
    if not has_gaps(rankings):
        yield f"Nothing is missing, so this is the result of {as_called('bootstrap')}."
    if not rankings.assessed.all():
        donated = "scores" if donates_scores(rankings) else "relative positions"
        how = "all equally likely" if rankings.weights is None else "in proportion to the weights"
        yield f"Gaps take the same item's {donated} in other lists, {how}."
    if (rankings.listed < rankings.extent).any():
        yield "Items below a cut are ordered by draws from the fitted model."


def _warnings(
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


def _has_gaps_to_fill(rankings: Rankings, options: ImputeOptions) -> bool:
    """Below the cuts imputing only repeats the model, so a huge table of such gaps is left as it is."""
    is_huge = rankings.total * len(rankings.lists) > _MOST_CELLS_BELOW_CUTS
    needs_tables = options.keep_tables or options.method != "ep"
    return has_gaps(rankings) and not (is_huge and rankings.is_complete and not needs_tables)


def _check_can_fill(rankings: Rankings, options: ImputeOptions, fits: int) -> None:
    if rankings.unseen and not rankings.is_complete:
        raise InputError(
            f"{as_typed('total')} adds {counted(rankings.unseen, 'item')} that no study observed, "
            f"so there is nothing to impute from. Leave {as_typed('total')} out."
        )
    check_search(rankings, options, fits)
    if fits * rankings.total * len(rankings.lists) > _MOST_WORK:
        raise InputError(
            f"{fits:,} resamples of {counted(rankings.total, 'item')} would take too long. Use "
            f"{as_called('bootstrap')}, which takes gaps as they are, or lower "
            f"{as_typed('imputations')} and {as_typed('resamples')}."
        )
