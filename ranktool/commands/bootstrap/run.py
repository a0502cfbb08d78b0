from collections.abc import Mapping

import numpy as np

from ranktool.answers.lead import SCOPE, Lead
from ranktool.answers.stability import Stability, same_data_caveat
from ranktool.answers.top_k import TopK
from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.commands.signal import preparation
from ranktool.commands.signal.findings import Findings, lists_table, signal_table, stability_table
from ranktool.commands.signal.preparation import Prepared
from ranktool.engine.percentiles import RankTally, draws_in_a_tail, percentile_interval
from ranktool.engine.ranks import ranks_of, usual_top
from ranktool.engine.resamples import Resamples
from ranktool.engine.signal.order import order_of
from ranktool.engine.signal.resampling import bootstrap, mean_over_ties
from ranktool.engine.signal.scale import relative, relative_interval, signal_interval
from ranktool.engine.signal.simultaneous import simultaneous_ranks
from ranktool.messages.wording import lines
from ranktool.rankings import Floats, Indices
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first

# The signal, the further columns, the first item of each draw, and the draws of the items shown.
_Estimates = tuple[Floats, Table, Indices, Floats]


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
    rankings, summary, unused = prepared.rankings, {}, []
    if given.share_data:
        signal, columns, winners, draws = _of_one_data_set(prepared, options, k)
    else:
        signal, columns, winners, draws = _resampled(prepared, options, k, replicator)
    table = signal_table(rankings.items, signal, columns)
    found, top = Findings(prepared, signal, winners), TopK.of(table, k, options.level)
    if stability := Stability.of(table, k) if given.share_data else None:
        finding = lines(stability.sentence, found.lead.sentence, same_data_caveat())
        summary, unused = stability.summary, ["resamples", "simultaneous", "method"]
    else:
        finding = lines(found.lead.sentence, top.finding, SCOPE)
    return BootstrapResult(
        columns=table,
        summary=found.summary | top.summary | summary,
        finding=finding,
        notes=found.notes,
        warnings=(*options.ignored(unused, by="lists from one data set"), *found.warnings),
        resolved=prepared.resolved | {"top_k": k},
        lead=found.lead,
        stability=stability,
        others={"lists": lists_table(rankings, prepared.diagnosis)},
        draws=draws,
        level=options.level,
    )


def _resampled(
    prepared: Prepared, options: BootstrapOptions, k: int, replicator: Replicator
) -> _Estimates:
    rankings, reference, z = prepared.rankings, prepared.reference, options.z
    estimate = bootstrap(prepared.fitted, options.resamples, replicator)
    signal, se = estimate.signal, estimate.se
    order = order_of(prepared.fitted.posterior, signal, estimate.resampled_sd)
    shown = best_first(rankings.items, -signal)[: options.show]
    tail = draws_in_a_tail(options.resamples, options.level)
    ranks = RankTally(estimate.ranks(order, replicator.generator("draws")), tail, k)
    if options.simultaneous:
        # Centring takes 1/items of each variance away, and none from that of a difference.
        uncentred = order.se * np.sqrt(len(se) / (len(se) - 1))
        rank_lower, rank_upper = simultaneous_ranks(signal, uncentred, options.level, replicator)
    else:
        rank_lower, rank_upper = percentile_interval(ranks.ends, ranks_of(-signal), options.level)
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
    draws = np.vstack([*estimate.draws(se, replicator.generator("draws"), shown)])
    return signal, columns, ranks.winners, draws


def _of_one_data_set(prepared: Prepared, options: BootstrapOptions, k: int) -> _Estimates:
    """Such lists are themselves the resamples."""
    resamples, signal = Resamples(prepared.rankings), prepared.fitted.posterior.signal
    interval = signal_interval(signal, options.z * resamples.se)
    columns = {"se": resamples.se, **interval, **resamples.columns(k, options.level)}
    if prepared.reference is not None:
        columns["relative"] = relative(signal, prepared.reference)
    shown = best_first(prepared.rankings.items, -signal)[: options.show]
    return signal, columns, resamples.winners, resamples.ranks[shown].T
