from dataclasses import replace

import numpy as np

from ranktool.answers.odd_lists import OddLists
from ranktool.answers.stability import same_data_caveat
from ranktool.answers.studies import Replication
from ranktool.commands.shared.counting_once import check_separate_data
from ranktool.commands.shared.one_order import majority_warnings
from ranktool.commands.shared.rises_and_falls import confirmation_of
from ranktool.commands.signal import findings, preparation
from ranktool.commands.signal.options import SignalOptions
from ranktool.engine.majority import majorities
from ranktool.engine.ranks import usual_top
from ranktool.engine.resamples import Resamples
from ranktool.engine.signal import thesis
from ranktool.engine.signal.diagnostics import influence
from ranktool.engine.signal.model import Fitted
from ranktool.engine.signal.order import order_of
from ranktool.engine.signal.scale import relative
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import Remark, counted, examples, figure, lines, quoted
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first, rows_of


class SignalResult(Result):
    may_be_empty = ("lists.correlation", "influence.kendall_without")

    odd_lists: OddLists
    replication: Replication | None = None


def run(data: Data, options: SignalOptions, inputs: Inputs, replicator: Replicator) -> SignalResult:
    prepared = preparation.prepare_as_given(inputs.rankings(data, options), options, fits=1)
    rankings, fitted, diagnosis = prepared.rankings, prepared.fitted, prepared.diagnosis
    warnings: list[str] = []
    signal, figures = fitted.posterior.signal, {}
    others = {"lists": findings.lists_table(rankings, diagnosis)}
    if fitted.search is not None:
        first = rankings.first[:, fitted.representatives]
        runs = thesis.search_runs(first, fitted.search, replicator)
        figures = thesis.convergence(runs, fitted.search)
        signal, others["traces"] = thesis.median_signal(runs), findings.trace_table(runs)
        warnings += findings.search_warnings(figures)
    shares = None if fitted.weights is None else fitted.weights / fitted.weights.mean()
    warnings += majority_warnings(
        rankings, majorities(rankings, -signal, shares), shares is not None
    )
    if rankings.share_data:
        se, winners = (resamples := Resamples(rankings)).se, resamples.winners
    else:
        se = fitted.posterior.errors(signal)
        winners = order_of(fitted.posterior, signal).winners(replicator.generator("draws"))
    columns = {"se": se}
    if prepared.reference is not None:
        columns["relative"] = relative(signal, prepared.reference)
    table = findings.signal_table(rankings.items, signal, columns)
    found = findings.Findings(prepared, signal, winners)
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
    """Its table starts with the list whose absence changes the order most."""
    check_separate_data(fitted.rankings, as_typed(influence=True))
    items, lists = fitted.rankings.items, np.array(fitted.rankings.lists, object)
    top, best = usual_top(len(items)), best_first(items, -fitted.posterior.signal)[0]
    refits = influence(fitted, top, replicator)
    confirmed = confirmation_of(fitted.rankings, options.direction, replicator)
    replication = Replication.of(fitted.rankings.lists, confirmed)
    columns = {
        "list": lists,
        "kendall_without": refits.kendall,
        "top_changed": refits.top_changed,
        "best_without": items[refits.best],
        **findings.confirmation_columns(confirmed),
    }
    order = best_first(lists, np.nan_to_num(refits.kendall, nan=-1).round(12))
    most, decisive = order[0], sorted(lists[refits.best != best])
    summary = {"most_influential": lists[most], "decisive_lists": decisive, "top_k": top}
    kendall = f"Kendall's τ with the full order is {refits.kendall[most]:.2f}"
    change = (
        f"Leaving out {quoted(lists[most])} changes the order most: "
        f"{'no order is left' if np.isnan(refits.kendall[most]) else kendall}, and the top {top} "
        f"loses {counted(refits.top_changed[most], 'item')}."
    )
    confirming = replication.finding if confirmed.predicted.any() else ""
    note = f"Influence is measured with {as_typed(method='ep')} and equal noise."
    warnings = result.warnings
    if stopped := examples(sorted(lists[~refits.converged])):
        fact = f"The fit without {stopped} had not converged, so the influence shown is rough."
        advice = f"{as_typed(equal_noise=True)} leaves less to fit."
        warnings += (Remark(fact, advice, topic="aside"),)
    return replace(
        result,
        others={**result.others, "influence": rows_of(columns, order)},
        replication=replication,
        summary={**result.summary, **replication.summary, **summary},
        finding=lines(result.finding, findings.deciding(decisive), change, confirming),
        notes=(*result.notes, note) if fitted.search else result.notes,
        warnings=warnings,
    )
