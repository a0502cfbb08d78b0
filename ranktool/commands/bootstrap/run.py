from collections.abc import Mapping
from statistics import NormalDist

import numpy as np

from ranktool.answers.lead import SCOPE, Lead
from ranktool.answers.stability import Stability, same_data_caveat
from ranktool.commands.bootstrap import findings
from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.commands.signal import preparation
from ranktool.commands.signal.findings import Findings
from ranktool.commands.signal.preparation import Prepared
from ranktool.commands.signal.tables import lists_table, signal_table, stability_table
from ranktool.engine.percentiles import RankTally, draws_in_a_tail
from ranktool.engine.ranks import ranks_of, usual_top
from ranktool.engine.resamples import Resamples
from ranktool.engine.signal.order import order_of
from ranktool.engine.signal.resampling import bootstrap, mean_over_ties
from ranktool.engine.signal.scale import relative, relative_interval, signal_interval
from ranktool.engine.signal.simultaneous import simultaneous_ranks
from ranktool.messages.wording import lines
from ranktool.rankings import Floats
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first


class BootstrapResult(Result):
    may_be_empty = ("lists.correlation",)

    lead: Lead
    stability: Stability | None = None  # for lists from one data set
    # Replicates × the items shown, best first: their signal, or with `stability` their ranks.
    draws: Floats
    level: float

    def side_tables(self) -> Mapping[str, Table]:
        return {"stability": stability_table(self.columns, self.draws.shape[1]), **self.others}


def run(
    data: Data, options: BootstrapOptions, inputs: Inputs, replicator: Replicator
) -> BootstrapResult:
    given = inputs.rankings(data, options)
    prepared = preparation.prepare_as_given(given, options, fits=options.resamples)
    k = min(options.top_k or usual_top(len(given.first)), len(given.first))
    z = NormalDist().inv_cdf((1 + options.level) / 2)
    if given.share_data:
        return _of_one_data_set(prepared, options, k, z)
    rankings, reference, diagnosis = prepared.rankings, prepared.reference, prepared.diagnosis
    estimate = bootstrap(prepared.fitted, options.resamples, replicator)
    signal, se = estimate.signal, estimate.se
    order = order_of(prepared.fitted.posterior, signal, estimate.resampled_sd)
    shown = best_first(rankings.items, -signal)[: options.show]
    tail = draws_in_a_tail(options.resamples, options.level)
    ranks = RankTally.of(estimate.ranks(order, replicator.generator("draws")), tail, k)
    if options.simultaneous:
        # Centring takes 1/items of each variance away, and none from that of a difference.
        uncentred = order.se * np.sqrt(len(se) / (len(se) - 1))
        rank_lower, rank_upper = simultaneous_ranks(signal, uncentred, options.level, replicator)
    else:
        rank_lower, rank_upper = ranks.interval(ranks_of(-signal))
    columns = {
        "se": se,
        **signal_interval(signal, z * se),
        "rank_lower": np.floor(mean_over_ties(signal, rank_lower)).astype(int),
        "rank_upper": np.ceil(mean_over_ties(signal, rank_upper)).astype(int),
        "top_k_chance": mean_over_ties(signal, ranks.in_top / options.resamples),
    }
    if reference is not None:
        errors = estimate.relative_errors(reference, replicator.generator("draws"))
        columns |= relative_interval(signal, reference, z * errors)
    if options.simultaneous:
        columns["may_be_top"] = columns["rank_lower"] <= k
    table = signal_table(rankings.items, signal, columns)
    found = Findings.of(prepared, signal, ranks.winners)
    return BootstrapResult(
        columns=table,
        summary=found.summary | findings.summary(table, k, options.level),
        finding=lines(found.lead.sentence, findings.top(table, k, options.level), SCOPE),
        notes=(*preparation.weight_notes(prepared.fitted), *found.notes),
        warnings=(
            *preparation.ignored(options),
            *found.warnings,
        ),
        resolved=preparation.resolved(options) | {"top_k": k},
        lead=found.lead,
        others={"lists": lists_table(rankings, diagnosis)},
        draws=np.vstack([*estimate.draws(se, replicator.generator("draws"), shown)]),
        level=options.level,
    )


def _of_one_data_set(
    prepared: Prepared, options: BootstrapOptions, k: int, z: float
) -> BootstrapResult:
    """Such lists are themselves the resamples."""
    rankings, signal = prepared.rankings, prepared.fitted.posterior.signal
    resamples = Resamples(rankings)
    se = resamples.se
    columns = {"se": se, **signal_interval(signal, z * se), **resamples.columns(k, options.level)}
    if prepared.reference is not None:
        columns["relative"] = relative(signal, prepared.reference)
    table = signal_table(rankings.items, signal, columns)
    found, stability = Findings.of(prepared, signal, resamples.winners), Stability.of(table, k)
    shown = best_first(rankings.items, -signal)[: options.show]
    unused = {"resamples", "simultaneous", "method"}
    return BootstrapResult(
        columns=table,
        summary=found.summary | findings.summary(table, k, options.level) | stability.summary,
        finding=lines(stability.sentence, found.lead.sentence, same_data_caveat()),
        notes=found.notes,
        warnings=(*options.ignored(unused, by="lists from one data set"), *found.warnings),
        resolved={"top_k": k},
        lead=found.lead,
        stability=stability,
        others={"lists": lists_table(rankings, prepared.diagnosis)},
        draws=np.transpose(resamples.ranks[shown]),
        level=options.level,
    )
