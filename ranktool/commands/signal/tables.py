"""The tables of signal, which bootstrap and impute extend."""

from collections.abc import Sequence

import numpy as np

from ranktool.engine.ranks import ranks_of
from ranktool.engine.shortlist.confirmation import Confirmation
from ranktool.engine.signal import thesis
from ranktool.engine.signal.diagnostics import Diagnosis, Influence
from ranktool.engine.signal.scale import stability
from ranktool.rankings import Floats, Names, Rankings
from ranktool.result import Table, best_first, rows_of, wide_table


def signal_table(items: Names, signal: Floats, columns: Table) -> Table:
    """The items, best first, with their rank, signal and further `columns`."""
    every = {"item": items, "rank": ranks_of(-signal), "signal": signal, **columns}
    return rows_of(every, best_first(items, -signal))


def lists_table(rankings: Rankings, diagnosis: Diagnosis) -> Table:
    """The lists, least noisy first."""
    names = np.array(rankings.lists, object)
    columns = {
        "list": names,
        "noise": diagnosis.noise,
        "noise_sd": diagnosis.noise_sds,
        "correlation": diagnosis.correlations,
        "poor": diagnosis.poor,
        "weight": diagnosis.weights,
        "copy_of": np.array([*names, None], object)[diagnosis.originals],
        "votes": diagnosis.counts,
    }
    return rows_of(columns, best_first(names, diagnosis.noise_sds.round(12)))


def influence_table(rankings: Rankings, found: Influence, confirmed: Confirmation) -> Table:
    """The lists, with the one whose absence changes the order most first."""
    names = np.array(rankings.lists, object)
    columns = {
        "list": names,
        "kendall_without": found.kendall,
        "top_changed": found.top_changed,
        "best_without": rankings.items[found.best],
        **confirmation_columns(confirmed),
    }
    return rows_of(columns, best_first(names, np.nan_to_num(found.kendall, nan=-1).round(12)))


def confirmation_columns(found: Confirmation) -> Table:
    return {
        "predicted": found.predicted,
        "confirmed": found.confirmed,
        "p_confirmed": found.p_values,
    }


def stability_table(table: Table, shown: int) -> Table:
    items, shares = table["item"][:shown], stability(table["signal"][:shown], table["se"][:shown])
    return wide_table("item", items, dict(zip(items, shares.T, strict=True)))


def trace_table(runs: Sequence[thesis.Run]) -> Table:
    length = len(runs[0].trace)
    steps = np.unique(np.linspace(0, length - 1, thesis.TRACE_POINTS + 1).round().astype(int))
    return {
        "run": np.repeat(np.arange(1, len(runs) + 1), len(steps)),
        "step": np.tile(steps, len(runs)),
        "objective": np.concatenate([run.trace[steps] for run in runs]),
    }
