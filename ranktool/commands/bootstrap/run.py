from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.commands.signal import findings, preparation
from ranktool.commands.signal.tables import lists_table, signal_table, stability_table
from ranktool.engine.percentiles import percentile_interval
from ranktool.engine.ranks import ranks_of
from ranktool.engine.signal.diagnostics import diagnose
from ranktool.engine.signal.resampling import bootstrap, relative_errors
from ranktool.engine.signal.scale import relative_interval, signal_interval
from ranktool.rankings import Floats
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first
from ranktool.wording import counted

_USUAL_TOP = 10


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BootstrapResult(Result):
    may_be_empty = ("lists.correlation",)

    lists: Table
    draws: Floats  # replicates × the items shown, best first
    level: float

    def side_tables(self) -> Mapping[str, Table]:
        return {
            "stability": stability_table(self.columns, self.draws.shape[1]),
            "lists": self.lists,
        }


def run(
    data: Data, options: BootstrapOptions, inputs: Inputs, replicator: Replicator
) -> BootstrapResult:
    given = inputs.rankings(data, options, absent="unknown")
    preparation.check_no_gaps(given, options)
    preparation.check_search(given, options, fits=options.resamples)
    prepared = preparation.prepare(given, options)
    rankings, reference = prepared.rankings, prepared.reference
    diagnosis = diagnose(rankings, prepared.fitted.posterior)
    estimate = bootstrap(prepared.fitted, options.resamples, replicator)
    signal, se = estimate.signal, estimate.se
    z = NormalDist().inv_cdf((1 + options.level) / 2)
    k = min(options.top_k or min(_USUAL_TOP, max(1, len(signal) // 3)), len(signal))
    ranks = np.array([ranks_of(-draw) for draw in estimate.draws])
    rank_lower, rank_upper = percentile_interval(ranks, ranks_of(-signal), options.level)
    columns = {
        "se": se,
        **signal_interval(signal, z * se),
        "rank_lower": rank_lower,
        "rank_upper": rank_upper,
        "top_k_chance": (ranks <= k).mean(axis=0),
    }
    if reference is not None:
        columns |= relative_interval(signal, reference, z * relative_errors(estimate, reference))
    table = signal_table(rankings.items, signal, columns)
    sure = int((columns["top_k_chance"] >= options.level).sum())
    return BootstrapResult(
        columns=table,
        summary=findings.summary(rankings, diagnosis, table)
        | {"top_k": k, "surely_in_top_k": sure},
        finding=(
            f"{findings.lead(table)} The chance of being in the top {k:,} is at least "
            f"{100 * options.level:g}% for {counted(sure, 'item')}."
        ),
        notes=findings.notes(options.reference),
        warnings=(*preparation.ignored(options), *findings.warnings(rankings, diagnosis)),
        resolved=preparation.resolved(options) | {"top_k": k},
        lists=lists_table(rankings, diagnosis),
        draws=estimate.draws[:, best_first(rankings.items, -signal)[: options.show]],
        level=options.level,
    )
