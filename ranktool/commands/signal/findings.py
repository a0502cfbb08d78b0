"""The consensus and its diagnostics, in words and as the summary's plain values."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from ranktool.answers.lead import Lead
from ranktool.answers.odd_lists import OddLists
from ranktool.commands.shared.one_order import block_warnings
from ranktool.commands.signal.preparation import Prepared
from ranktool.engine.signal.diagnostics import Diagnosis
from ranktool.engine.signal.ep import MOST_SWEEPS
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, examples, figure, lines, quoted
from ranktool.rankings import Floats, Indices, Mask, Rankings
from ranktool.result import Table, best_first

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


@dataclass(frozen=True)
class Findings:
    """What signal, bootstrap and impute all say."""

    lead: Lead
    odd_lists: OddLists
    summary: dict[str, object]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, prepared: Prepared, signal: Floats, winners: Indices) -> Self:
        """`winners` has the item that is first in each draw of the errors."""
        rankings, diagnosis = prepared.rankings, prepared.diagnosis
        lead = Lead.of(rankings.items, signal, winners, is_linked=diagnosis.components == 1)
        # One item can stand out where the lists as a whole do not.
        lead = lead.given_agreement(bool(diagnosis.p_chance <= _CHANCE or lead.is_clear))
        if rankings.share_data and len(winners) < _FEWEST_RESAMPLES:
            order = best_first(rankings.items, -signal)
            lead = Lead.of_sorted(rankings.items[order], signal[order])
        odd_lists = OddLists.of(rankings, diagnosis)
        summary = {
            "signal_to_noise": diagnosis.signal_to_noise,
            "p_chance": diagnosis.p_chance,
            **lead.summary,
            **odd_lists.summary,
            "independent_votes": diagnosis.votes,
            "converged": diagnosis.converged,
        }
        notes = [*_rare_items(rankings, 1, "one list only"), *odd_lists.notes]
        if (weights := prepared.fitted.weights) is not None:
            count = figure(weights.sum())
            notes.insert(0, f"By their weights the {len(weights):,} lists count as {count}.")
        if prepared.reference is not None:
            notes.append(_RELATIVE)
        method = prepared.options.method
        warnings = [
            *prepared.options.ignored(_IGNORED_BY[method], by=as_typed(method=method)),
            *_design_warnings(rankings, diagnosis),
            *odd_lists.warnings,
            *_fit_warnings(diagnosis, rankings.share_data),
        ]
        return cls(lead, odd_lists, summary, tuple(notes), tuple(warnings))


def influence(table: Table, decisive: list[str], top: int) -> str:
    """What the table of influence says of the lists."""
    name, kendall, changed = (table[key][0] for key in ("list", "kendall_without", "top_changed"))
    order = (
        "no order is left"
        if np.isnan(kendall)
        else f"Kendall's τ with the full order is {kendall:.2f}"
    )
    return lines(
        deciding(decisive),
        f"Leaving out {quoted(name)} changes the order most: {order}, and the top {top} loses "
        f"{counted(changed, 'item')}.",
    )


def deciding(lists: list[str]) -> str:
    if not lists:
        return "No single list decides which item comes first."
    any_of = "any one of " if len(lists) > 1 else ""
    return f"Another item comes first without {any_of}{examples(lists)}."


def refit_warnings(rankings: Rankings, converged: Mask) -> Iterator[str]:
    if stopped := sorted(np.array(rankings.lists, object)[~converged]):
        yield Remark(
            f"The fit without {examples(stopped)} had not converged, so the influence shown is rough.",
            f"{as_typed(equal_noise=True)} leaves less to fit.",
            topic="aside",
        )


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
