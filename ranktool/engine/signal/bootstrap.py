"""Intervals for the signal and the ranks: section 4.3 of the thesis."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ranktool.commands.bootstrap.options import BootstrapOptions, IntervalOptions
from ranktool.engine.percentiles import percentile_interval
from ranktool.engine.ranks import ranks_of
from ranktool.engine.signal.diagnostics import diagnose
from ranktool.engine.signal.resampling import (
    Estimate,
    Fitted,
    calibrated,
    fit,
    relative_errors,
    replicate_signals,
)
from ranktool.engine.signal.scale import relative_interval, signal_interval
from ranktool.engine.signal.signal import lead, notes_on, prepared, resolved_for, signal_table
from ranktool.engine.signal.stability import stability_table
from ranktool.rankings import Floats, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first
from ranktool.wording import counted

_CELLS_A_BATCH = 20_000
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


def bootstrap(
    rankings: Rankings, options: BootstrapOptions, replicator: Replicator
) -> BootstrapResult:
    data, reference = prepared(rankings, options, fits=options.resamples)
    fitted = fit(data, options)
    diagnosis = diagnose(data, fitted.posterior)
    estimate = resampled(fitted, options, replicator)
    signal, se = estimate.signal, estimate.se
    z = NormalDist().inv_cdf((1 + options.level) / 2)
    k = min(options.top_k or min(_USUAL_TOP, max(1, len(signal) // 3)), len(signal))
    ranks = np.array([ranks_of(-each) for each in estimate.draws])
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
    table = signal_table(data.items, signal, columns)
    sure = int((columns["top_k_chance"] >= options.level).sum())
    return BootstrapResult(
        columns=table,
        summary=diagnosis.summary | {"best": table["item"][0], "top_k": k, "surely_in_top_k": sure},
        finding=(
            f"{lead(table)} The chance of being in the top {k:,} is at least "
            f"{100 * options.level:g}% for {counted(sure, 'item')}."
        ),
        notes=notes_on(options),
        warnings=tuple(diagnosis.warnings),
        resolved=resolved_for(options) | {"top_k": k},
        lists=diagnosis.lists,
        draws=estimate.draws[:, best_first(data.items, -signal)[: options.show]],
        level=options.level,
    )


def resampled(fitted: Fitted, options: IntervalOptions, replicator: Replicator) -> Estimate:
    batch = _CELLS_A_BATCH // fitted.first.size if options.method == "ep" else 1
    batches = replicator.run(
        replicate_signals, fitted, stream="resamples", count=options.resamples, batch=batch
    )
    return calibrated(fitted, np.vstack(list(batches)), replicator.generator("unseen doubt"))
