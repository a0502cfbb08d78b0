"""`bootstrap` on lists from one data set, which are themselves the resamples."""

from statistics import NormalDist

import numpy as np

from ranktool.answers.stability import Stability, same_data_caveat
from ranktool.commands.bootstrap import findings
from ranktool.commands.bootstrap.options import BootstrapOptions
from ranktool.commands.bootstrap.result import BootstrapResult
from ranktool.commands.signal.findings import Findings
from ranktool.commands.signal.preparation import Prepared
from ranktool.commands.signal.tables import lists_table, signal_table
from ranktool.engine.ranks import usual_top
from ranktool.engine.resamples import Resamples
from ranktool.engine.signal.scale import relative, signal_interval
from ranktool.messages.wording import lines
from ranktool.result import best_first


def run(prepared: Prepared, options: BootstrapOptions) -> BootstrapResult:
    rankings, signal = prepared.rankings, prepared.fitted.posterior.signal
    resamples = Resamples(rankings)
    se, k = resamples.se, min(options.top_k or usual_top(len(signal)), len(signal))
    columns = {
        "se": se,
        **signal_interval(signal, NormalDist().inv_cdf((1 + options.level) / 2) * se),
        **resamples.columns(k, options.level),
    }
    if prepared.reference is not None:
        columns["relative"] = relative(signal, prepared.reference)
    table = signal_table(rankings.items, signal, columns)
    found, stability = Findings.of(prepared, signal, resamples.winners), Stability.of(table, k)
    shown = best_first(rankings.items, -signal)[: options.show]
    unused = {"resamples", "simultaneous", "method"}
    return BootstrapResult(
        columns=table,
        summary={
            **found.summary,
            **findings.summary(table, k, options.level),
            "stable_items": stability.count,
        },
        finding=lines(stability.sentence, found.lead.sentence, same_data_caveat()),
        notes=found.notes,
        warnings=(*options.ignored(unused, by="lists from one data set"), *found.warnings),
        resolved={"top_k": k},
        lead=found.lead,
        stability=stability,
        lists=lists_table(rankings, prepared.diagnosis),
        draws=np.transpose(resamples.ranks[shown]),
        level=options.level,
    )
