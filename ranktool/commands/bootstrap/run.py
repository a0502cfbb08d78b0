from statistics import NormalDist

import numpy as np

from ranktool.answers.lead import SCOPE
from ranktool.commands.bootstrap import findings, same_data
from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.commands.bootstrap.result import BootstrapResult
from ranktool.commands.signal import preparation
from ranktool.commands.signal.findings import Findings
from ranktool.commands.signal.tables import lists_table, signal_table
from ranktool.engine.percentiles import RankTally, draws_in_a_tail
from ranktool.engine.ranks import ranks_of, usual_top
from ranktool.engine.signal.order import order_of
from ranktool.engine.signal.resampling import bootstrap, mean_over_ties
from ranktool.engine.signal.scale import relative_interval, signal_interval
from ranktool.engine.signal.simultaneous import simultaneous_ranks
from ranktool.messages.wording import lines
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import best_first


@preparation.explaining_breakdowns()
def run(
    data: Data, options: BootstrapOptions, inputs: Inputs, replicator: Replicator
) -> BootstrapResult:
    given = inputs.rankings(data, options)
    preparation.check_no_gaps(given, options)
    preparation.check_search(given, options, fits=options.resamples)
    prepared = preparation.prepare(given, options)
    if given.share_data:
        return same_data.run(prepared, options)
    rankings, reference, diagnosis = prepared.rankings, prepared.reference, prepared.diagnosis
    estimate = bootstrap(prepared.fitted, options.resamples, replicator)
    signal, se = estimate.signal, estimate.se
    order = order_of(prepared.fitted.posterior, signal, estimate.resampled_sd)
    shown = best_first(rankings.items, -signal)[: options.show]
    z = NormalDist().inv_cdf((1 + options.level) / 2)
    k = min(options.top_k or usual_top(len(signal)), len(signal))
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
        lists=lists_table(rankings, diagnosis),
        draws=np.vstack([*estimate.draws(se, replicator.generator("draws"), shown)]),
        level=options.level,
    )
