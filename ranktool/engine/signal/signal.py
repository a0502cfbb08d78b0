"""One estimate of the signal, by any of the three methods."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ranktool.commands.signal.options import SignalOptions
from ranktool.engine.canonical import canonical
from ranktool.engine.ranks import ranks_of
from ranktool.engine.signal import thesis
from ranktool.engine.signal.diagnostics import diagnose
from ranktool.engine.signal.resampling import fit
from ranktool.engine.signal.scale import RELATIVE_NOTE, reference_row, relative
from ranktool.rankings import Floats, Indices, Names, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first
from ranktool.wording import figure, quoted


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SignalResult(Result):
    may_be_empty = ("lists.correlation",)

    lists: Table
    traces: Table | None

    def side_tables(self) -> Mapping[str, Table]:
        return {"lists": self.lists} | ({"traces": self.traces} if self.traces else {})


def signal(rankings: Rankings, options: SignalOptions, replicator: Replicator) -> SignalResult:
    data, reference = prepared(rankings, options, fits=1)
    posterior = fit(data, options).posterior
    diagnosis = diagnose(data, posterior)
    estimate, summary, warnings, traces = (
        posterior.signal,
        diagnosis.summary,
        diagnosis.warnings,
        None,
    )
    if options.method != "ep":
        batches = replicator.run(
            thesis.optimise, (data.first, options), stream="runs", count=options.runs, batch=1
        )
        runs = list(chain.from_iterable(batches))
        figures, doubts = thesis.diagnose(runs, options)
        estimate, traces = thesis.median_signal(runs), thesis.trace_table(runs)
        summary, warnings = summary | figures, warnings + doubts
    columns = {"se": posterior.errors(estimate)}
    if reference is not None:
        columns["relative"] = relative(estimate, reference)
    table = signal_table(data.items, estimate, columns)
    return SignalResult(
        columns=table,
        summary=summary | {"best": table["item"][0]},
        finding=(
            f"{lead(table)} The signal is {figure(diagnosis.signal_to_noise)} times as strong as "
            "a typical list's noise."
        ),
        notes=notes_on(options),
        warnings=tuple(warnings),
        resolved=resolved_for(options),
        lists=diagnosis.lists,
        traces=traces,
    )


def prepared(rankings: Rankings, options: SignalOptions, fits: int) -> tuple[Rankings, int | None]:
    """The checked rankings in canonical order, and the row of any reference item."""
    if options.method != "ep":
        thesis.check_full(rankings, options)
        thesis.check_cost(rankings.total, len(rankings.lists), options, fits)
    data = canonical(rankings) if options.method == "ep" else by_mean_rank(canonical(rankings))
    return data, reference_row(data.items, options.reference)


def by_mean_rank(data: Rankings) -> Rankings:
    """J depends on the order of the rows. The thesis's tables run from best to worst."""
    heights = np.nanmean((data.mid_ranks - 0.5) / data.extent, axis=1)
    return data.take(items=np.argsort(heights, kind="stable"))


def signal_table(items: Names, estimate: Floats, columns: Mapping[str, Floats | Indices]) -> Table:
    order = best_first(items, -estimate)
    every = {"item": items, "rank": ranks_of(-estimate), "signal": estimate, **columns}
    return {name: each[order] for name, each in every.items()}


def lead(table: Table) -> str:
    """Who is first, and whether that is clear."""
    (first, second), signals, errors = table["item"][:2], table["signal"], table["se"]
    margin = signals[0] - signals[1]
    is_clear = margin > 2 * np.hypot(errors[0], errors[1])
    verdict = "clearly ahead of" if is_clear else "but too close to call against"
    return f"{quoted(first)} comes first, {verdict} {quoted(second)} (by {margin:.2g})."


def notes_on(options: SignalOptions) -> tuple[str, ...]:
    return () if options.reference is None else (RELATIVE_NOTE,)


def resolved_for(options: SignalOptions) -> dict[str, object]:
    return {} if options.method == "ep" else {"steps": thesis.steps_of(options)}
