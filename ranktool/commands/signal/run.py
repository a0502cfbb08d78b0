from collections.abc import Mapping
from dataclasses import asdict, dataclass

from ranktool.commands.signal import findings, preparation
from ranktool.commands.signal.options import SignalOptions
from ranktool.commands.signal.tables import lists_table, signal_table, trace_table
from ranktool.engine.signal import thesis
from ranktool.engine.signal.diagnostics import diagnose
from ranktool.engine.signal.scale import relative
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table
from ranktool.wording import figure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SignalResult(Result):
    may_be_empty = ("lists.correlation",)

    lists: Table
    traces: Table | None

    def side_tables(self) -> Mapping[str, Table]:
        return {"lists": self.lists} | ({"traces": self.traces} if self.traces else {})


def run(data: Data, options: SignalOptions, inputs: Inputs, replicator: Replicator) -> SignalResult:
    given = inputs.rankings(data, options, absent="unknown")
    preparation.check_no_gaps(given, options)
    preparation.check_search(given, options, fits=1)
    prepared = preparation.prepare(given, options)
    rankings, posterior, search = (
        prepared.rankings,
        prepared.fitted.posterior,
        prepared.fitted.search,
    )
    diagnosis = diagnose(rankings, posterior)
    warnings = [*preparation.ignored(options), *findings.warnings(rankings, diagnosis)]
    signal, traces, figures = posterior.signal, None, {}
    if search is not None:
        runs = thesis.search_runs(rankings.first, search, replicator)
        convergence = thesis.convergence(runs, search)
        signal, traces = thesis.median_signal(runs), trace_table(runs)
        figures = {name: value for name, value in asdict(convergence).items() if value is not None}
        warnings += findings.search_warnings(convergence)
    columns = {"se": posterior.errors(signal)}
    if prepared.reference is not None:
        columns["relative"] = relative(signal, prepared.reference)
    table = signal_table(rankings.items, signal, columns)
    return SignalResult(
        columns=table,
        summary=findings.summary(rankings, diagnosis, table) | figures,
        finding=(
            f"{findings.lead(table)} The signal is {figure(diagnosis.signal_to_noise)} times as "
            "strong as a typical list's noise."
        ),
        notes=findings.notes(options.reference),
        warnings=tuple(warnings),
        resolved=preparation.resolved(options),
        lists=lists_table(rankings, diagnosis),
        traces=traces,
    )
