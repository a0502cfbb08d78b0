from dataclasses import replace

from ranktool.answers.odd_lists import OddLists
from ranktool.answers.stability import same_data_caveat
from ranktool.answers.studies import Replication
from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.commands.shared.one_order import majority_warnings
from ranktool.commands.shared.rises_and_falls import confirmation_of
from ranktool.commands.signal import findings, preparation
from ranktool.commands.signal.options import SignalOptions
from ranktool.commands.signal.tables import influence_table, lists_table, signal_table, trace_table
from ranktool.engine.ranks import usual_top
from ranktool.engine.resamples import Resamples
from ranktool.engine.signal import thesis
from ranktool.engine.signal.diagnostics import influence
from ranktool.engine.signal.model import Fitted
from ranktool.engine.signal.order import order_of
from ranktool.engine.signal.scale import relative
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import figure, lines
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first


class SignalResult(Result):
    may_be_empty = ("lists.correlation", "influence.kendall_without")

    odd_lists: OddLists
    replication: Replication | None = None


def run(data: Data, options: SignalOptions, inputs: Inputs, replicator: Replicator) -> SignalResult:
    prepared = preparation.prepare_as_given(inputs.rankings(data, options), options, fits=1)
    rankings, fitted, diagnosis = prepared.rankings, prepared.fitted, prepared.diagnosis
    warnings: list[str] = []
    signal, figures = fitted.posterior.signal, {}
    others = {"lists": lists_table(rankings, diagnosis)}
    if fitted.search is not None:
        first = rankings.first[:, fitted.representatives]
        runs = thesis.search_runs(first, fitted.search, replicator)
        figures = thesis.convergence(runs, fitted.search)
        signal, others["traces"] = thesis.median_signal(runs), trace_table(runs)
        warnings += findings.search_warnings(figures)
    shares = None if fitted.weights is None else fitted.weights / fitted.weights.mean()
    warnings += majority_warnings(rankings, -signal, shares)
    if rankings.share_data:
        se, winners = (resamples := Resamples(rankings)).se, resamples.winners
    else:
        se = fitted.posterior.errors(signal)
        winners = order_of(fitted.posterior, signal).winners(replicator.generator("draws"))
    columns = {"se": se}
    if prepared.reference is not None:
        columns["relative"] = relative(signal, prepared.reference)
    table = signal_table(rankings.items, signal, columns)
    found = findings.Findings.of(prepared, signal, winners)
    result = SignalResult(
        columns=table,
        summary=found.summary | figures,
        finding=lines(
            found.lead.sentence,
            f"The signal is {figure(diagnosis.signal_to_noise)} "
            "times as strong as a typical list's noise.",
            same_data_caveat() if rankings.share_data else "",
        ),
        notes=found.notes,
        warnings=(*found.warnings, *warnings),
        odd_lists=found.odd_lists,
        resolved=prepared.resolved,
        others=others,
    )
    return _with_influence(result, fitted, options, replicator) if options.influence else result


def _with_influence(
    result: SignalResult, fitted: Fitted, options: SignalOptions, replicator: Replicator
) -> SignalResult:
    check_separate_data(fitted.rankings, as_typed(influence=True))
    items = fitted.rankings.items
    top, best = usual_top(len(items)), items[best_first(items, -fitted.posterior.signal)[0]]
    refits = influence(fitted, top, replicator)
    confirmed = confirmation_of(fitted.rankings, options.direction, replicator)
    replication = Replication.of(fitted.rankings.lists, confirmed)
    table = influence_table(fitted.rankings, refits, confirmed)
    decisive = sorted(table["list"][table["best_without"] != best])
    note = f"Influence is measured with {as_typed(method='ep')} and equal noise."
    return replace(
        result,
        others={**result.others, "influence": table},
        replication=replication,
        summary={
            **result.summary,
            **replication.summary,
            "most_influential": table["list"][0],
            "decisive_lists": decisive,
            "top_k": top,
        },
        finding=lines(
            result.finding,
            findings.influence(table, decisive, top),
            replication.finding if confirmed.predicted.any() else "",
        ),
        notes=(*result.notes, note) if fitted.search else result.notes,
        warnings=(*result.warnings, *findings.refit_warnings(fitted.rankings, refits.converged)),
    )
