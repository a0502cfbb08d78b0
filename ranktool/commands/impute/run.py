from collections.abc import Mapping, Sequence
from warnings import warn

import numpy as np

from ranktool.commands.impute import findings
from ranktool.commands.impute.options import ImputeOptions
from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.commands.shared.one_order import majority_warnings, unassessed_warnings
from ranktool.commands.signal import preparation
from ranktool.commands.signal.findings import Findings
from ranktool.commands.signal.tables import signal_table, stability_table
from ranktool.engine.signal.impute import Pooled, Study, donates_scores, has_gaps, imputations, pool
from ranktool.engine.signal.order import order_of
from ranktool.engine.signal.scale import relative_interval, signal_interval
from ranktool.errors import RanktoolWarning
from ranktool.messages.wording import lines
from ranktool.rankings import Floats, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table


class ImputeResult(Result):
    verbatim = ("tables",)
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
    findings.check(given, options)
    fills = findings.has_gaps_to_fill(given, options)
    for message in findings.wait_warnings(given, options) if fills else ():
        warn(message, RanktoolWarning, stacklevel=8)  # now, and at the user's line
    prepared = preparation.prepare(given, options, to_impute=fills)
    rankings, direct = prepared.rankings, prepared.fitted.posterior
    study = Study(
        direct=prepared.fitted,
        fills=fills,
        by_scores=donates_scores(rankings),
        resamples=options.resamples,
        reference=prepared.reference,
        keeps_tables=options.keep_tables,
    )
    imputed = imputations(study, options.imputations_of(given), replicator)
    pooled = pool(study, imputed, options.level)
    table = _main_table(study, pooled)
    # Imputing can make no lead clearer than the lists themselves do.
    winners = order_of(direct, pooled.signal).winners(replicator.generator("draws"))
    found = Findings.of(prepared, pooled.signal, winners)
    share = 1 - rankings.listed.sum() / (rankings.total * len(rankings.lists)) if fills else 0.0
    correlation = float(pooled.signal @ direct.signal)
    warnings = [*found.warnings]
    warnings += majority_warnings(rankings, -pooled.signal)
    if not (is_as_asked := fills == has_gaps(rankings)):
        warnings.append(findings.nothing_imputed(rankings))
        table = {**table, "missing_information": np.full(len(table["item"]), np.nan)}
    if fills:
        is_observed = rankings.assessed.any(axis=1)
        warnings += unassessed_warnings(rankings)
        with_few_donors = sorted(rankings.items[pooled.has_few_donors & is_observed])
        converged = [one.converged for one in imputed]
        warnings += findings.warnings(table, correlation, with_few_donors, converged)
    return ImputeResult(
        columns=table,
        summary=found.summary | {"share_imputed": share, "correlation_with_direct": correlation},
        finding=lines(found.lead.sentence, findings.imputed(share, correlation) if share else ""),
        notes=(*(findings.how_filled(rankings) if is_as_asked else ()), *found.notes),
        warnings=tuple(warnings),
        resolved=prepared.resolved | {"imputations": options.imputations_of(given)},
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
