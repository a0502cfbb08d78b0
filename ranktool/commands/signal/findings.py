"""The consensus and its diagnostics as tables, words and a summary; also for bootstrap and impute."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ranktool.answers.lead import Lead
from ranktool.answers.odd_lists import OddLists
from ranktool.commands.shared.one_order import block_warnings
from ranktool.commands.signal.preparation import Prepared
from ranktool.engine.ranks import ranks_of
from ranktool.engine.shortlist.confirmation import Confirmation
from ranktool.engine.signal import thesis
from ranktool.engine.signal.diagnostics import Diagnosis
from ranktool.engine.signal.ep import MOST_SWEEPS
from ranktool.engine.signal.scale import stability
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, examples, figure
from ranktool.rankings import Floats, Indices, Names, Rankings
from ranktool.result import Table, best_first, rows_of, wide_table

_CHANCE = 0.05
_FEWEST_RESAMPLES = 20  # with fewer, one that differs is more than 5% of them
_RELATIVE = (
    "'relative' is (1 − signal)/(1 − the reference's signal): lower is better. It is not an odds "
    "ratio, and only its order can be compared with one."
)
_IGNORED_BY = {
    "ep": ("window", "runs", "steps", "step_size"),
    "mcmc": ("equal_noise",),
    "ga": ("equal_noise", "step_size"),
}
_ACCEPTANCE = 0.15, 0.5  # the bounds in the thesis's appendix
_MOST_GELMAN_RUBIN = 1.2  # Brooks and Gelman 1998
_LEAST_AGREEMENT_OF_RUNS = 0.9


class Findings:
    """What signal, bootstrap and impute all say."""

    def __init__(self, prepared: Prepared, signal: Floats, winners: Indices) -> None:
        """`winners` has the item that is first in each draw of the errors."""
        rankings, diagnosis = prepared.rankings, prepared.diagnosis
        lead = Lead.of(rankings.items, signal, winners, is_linked=diagnosis.components == 1)
        # One item can stand out where the lists as a whole do not.
        lead = lead.given_agreement(bool(diagnosis.p_chance <= _CHANCE or lead.is_clear))
        if rankings.share_data and len(winners) < _FEWEST_RESAMPLES:
            order = best_first(rankings.items, -signal)
            lead = Lead.of_sorted(rankings.items[order], signal[order])
        self.lead, self.odd_lists = lead, OddLists.of(rankings, diagnosis)
        self.summary: dict[str, object] = {
            "signal_to_noise": diagnosis.signal_to_noise,
            "p_chance": diagnosis.p_chance,
            **lead.summary,
            **self.odd_lists.summary,
            "independent_votes": diagnosis.votes,
            "converged": diagnosis.converged,
        }
        notes = [*_rare_items(rankings, 1, "one list only"), *self.odd_lists.notes]
        if (weights := prepared.fitted.weights) is not None:
            count = figure(weights.sum())
            notes.insert(0, f"By their weights the {len(weights):,} lists count as {count}.")
        if prepared.reference is not None:
            notes.append(_RELATIVE)
        self.notes, method = tuple(notes), prepared.options.method
        self.warnings = [
            *prepared.options.ignored(_IGNORED_BY[method], by=as_typed(method=method)),
            *_design_warnings(rankings, diagnosis),
            *self.odd_lists.warnings,
            *_fit_warnings(diagnosis, rankings.share_data),
        ]


def deciding(lists: list[str]) -> str:
    if not lists:
        return "No single list decides which item comes first."
    any_of = "any one of " if len(lists) > 1 else ""
    return f"Another item comes first without {any_of}{examples(lists)}."


def search_warnings(found: Mapping[str, float]) -> Iterator[str]:
    """What is amiss with the runs of mcmc or ga."""
    compare = f"or compare with {as_typed(method='ep')}."
    remedy = f"Raise {as_typed('steps')} or {as_typed('runs')}, {compare}"
    if (agreement := found.get("agreement_of_runs", 1)) < _LEAST_AGREEMENT_OF_RUNS:
        yield f"The runs end far apart (mean correlation {agreement:.2f} with their median). {remedy}"
    least, most = _ACCEPTANCE
    if not least <= (acceptance := found.get("acceptance", least)) <= most:
        yield (
            f"The chains accepted {acceptance:.1%} of their steps, outside {least:.0%} to "
            f"{most:.0%}, so they may have searched poorly. "
            f"{'Lower' if acceptance < least else 'Raise'} {as_typed('step_size')}, {compare}"
        )
    if (factor := found.get("gelman_rubin", 1)) > _MOST_GELMAN_RUBIN:
        yield f"The chains have not converged (Gelman–Rubin {factor:.2f}). {remedy}"


def _rare_items(rankings: Rankings, assessors: int, where: str) -> Iterator[str]:
    if rare := sorted(rankings.items[rankings.assessed.sum(axis=1) == assessors]):
        items = f"{counted(len(rare), 'item')} ({examples(rare)})"
        yield Remark(f"{items} had a place in {where}.", topic="aside")


def _design_warnings(rankings: Rankings, diagnosis: Diagnosis) -> Iterator[str]:
    yield from _rare_items(rankings, 0, "no list, so their signal is only the average")
    yield from block_warnings(diagnosis.components)
    if rankings.categories is not None and len(set(rankings.categories)) == 1:
        yield (
            "All the lists are of one category. One vote can give no consensus, so the category "
            "was ignored, and the errors leave out whatever the lists have in common."
        )


def _fit_warnings(diagnosis: Diagnosis, share_data: bool) -> Iterator[str]:
    if diagnosis.camps_suspected and not share_data:
        yield Remark(
            "Several lists agree with each other but not with the consensus, which may be a "
            "compromise between camps.",
            f"{as_called('groups')} looks for them.",
            topic="camps",
        )
    if diagnosis.p_chance > _CHANCE:
        yield Remark(
            f"Over all the items, the lists agree no more than chance might (p ≈ "
            f"{diagnosis.p_chance:.2f}). The signal is scaled to unit norm however weak it is.",
            topic="chance",
        )
    if diagnosis.errors_understated:
        yield Remark(
            "The lists agree so closely that they say little about the margins. The order is "
            "sound, but the errors of the signal may be understated.",
            topic="aside",
        )
    if not diagnosis.converged:
        yield (
            f"The fit had not converged after {MOST_SWEEPS} sweeps, so the margins are rough. This "
            "happens where the lists almost never disagree."
        )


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
