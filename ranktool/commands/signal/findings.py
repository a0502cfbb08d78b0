"""The consensus and its diagnostics, in words and as the summary's plain values."""

from collections.abc import Iterator

import numpy as np

from ranktool.commands.shared.one_order import block_warnings
from ranktool.engine.signal.diagnostics import Diagnosis
from ranktool.engine.signal.ep import MOST_SWEEPS
from ranktool.engine.signal.order import Order
from ranktool.engine.signal.thesis import Convergence
from ranktool.messages.remark import Remark
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, lines, percent, quoted
from ranktool.rankings import Floats, Mask, Names, Rankings
from ranktool.result import Table, best_first

_GROUPS_SHOWN = 3
_CHANCE = 0.05
_ACCEPTANCE = 0.15, 0.5  # the bounds in the thesis's appendix
_MOST_GELMAN_RUBIN = 1.2  # Brooks and Gelman 1998
_LEAST_AGREEMENT_OF_RUNS = 0.9


def has_clear_lead(items: Names, signal: Floats, order: Order) -> bool:
    """Whether the first item by `signal` is clearly ahead of the second."""
    return order.is_clearly_ahead(*best_first(items, -signal)[:2])


def lead(table: Table, is_clear: bool) -> str:
    """Who is first, and whether that is clear."""
    if len(tied := table["item"][table["signal"] == table["signal"][0]]) > 1:
        who = "All the items" if len(tied) == len(table["item"]) else examples(tied)
        return f"{who} tie for first place."
    first, second = table["item"][:2]
    verdict = "clearly ahead of" if is_clear else "but too close to call against"
    return f"{quoted(first)} comes first, {verdict} {quoted(second)}."


def summary(
    rankings: Rankings, diagnosis: Diagnosis, table: Table, is_clear: bool
) -> dict[str, object]:
    return {
        "signal_to_noise": diagnosis.signal_to_noise,
        "p_chance": diagnosis.p_chance,
        "poor_lists": _names(rankings, diagnosis.poor),
        "best": table["item"][0],
        "clear_lead": is_clear,
        "contrary_lists": _names(rankings, diagnosis.contrary),
        "copies": dict(sorted(_copies(rankings, diagnosis))),
        "shared_votes": _shared_votes(rankings, diagnosis),
        "independent_votes": diagnosis.votes,
        "dominant_lists": _names(rankings, diagnosis.dominant),
        "camps_suspected": diagnosis.camps_suspected,
        "converged": diagnosis.converged,
    }


def influence(table: Table, best: str, top: int) -> str:
    """What the table of influence says of the lists."""
    name, kendall, changed = (table[key][0] for key in ("list", "kendall_without", "top_changed"))
    order = (
        "no order is left"
        if np.isnan(kendall)
        else f"Kendall's τ with the full order is {kendall:.2f}"
    )
    decisive = decisive_lists(table, best)
    first = (
        f"Another item comes first without {'any one of ' * (len(decisive) > 1)}{examples(decisive)}."
        if decisive
        else "No single list decides which item comes first."
    )
    return lines(
        first,
        f"Leaving out {quoted(name)} changes the order most: {order}, and the top {top} loses "
        f"{counted(changed, 'item')}.",
    )


def refit_warnings(rankings: Rankings, converged: Mask) -> Iterator[str]:
    if stopped := _names(rankings, ~converged):
        yield Remark(
            f"The fit without {examples(stopped)} had not converged, so the influence shown is "
            f"rough.",
            f"{as_typed(equal_noise=True)} leaves less to fit.",
            topic="aside",
        )


def decisive_lists(table: Table, best: str) -> list[str]:
    """The lists without which `best` would not be first."""
    return sorted(table["list"][table["best_without"] != best])


def notes(rankings: Rankings, diagnosis: Diagnosis, reference: str | None) -> Iterator[str]:
    copies = dict(_copies(rankings, diagnosis))
    related = [
        names for names in _shared_votes(rankings, diagnosis) if len(set(names) - set(copies)) > 1
    ]
    if related:
        shown = "; ".join(examples(names, 4) for names in related[:_GROUPS_SHOWN])
        more = len(related) - _GROUPS_SHOWN
        reason = "have a category in common, or " * (rankings.categories is not None)
        yield (
            f"These lists {reason}agree with each other more than the consensus explains, so each "
            f"counts for less than a full vote: {shown}"
            + (f"; and {counted(more, 'more group')}." if more > 0 else ".")
        )
    if reference is not None:
        yield (
            "'relative' is (1 − signal)/(1 − the reference's signal): lower is better. It is not "
            "an odds ratio, and only its order can be compared with one."
        )


def warnings(rankings: Rankings, diagnosis: Diagnosis) -> Iterator[str]:
    yield from _design_warnings(rankings, diagnosis)
    yield from _vote_warnings(rankings, diagnosis)
    yield from _list_warnings(rankings, diagnosis)
    if diagnosis.p_chance > _CHANCE:
        yield Remark(
            f"The lists agree no more than chance might (p ≈ {diagnosis.p_chance:.2f}). The signal "
            "is always scaled to unit norm, so its order and margins may be pure noise.",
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


def search_warnings(found: Convergence) -> Iterator[str]:
    """What is amiss with the runs of mcmc or ga."""
    compare = f"or compare with {as_typed(method='ep')}."
    remedy = f"Raise {as_typed('steps')} or {as_typed('runs')}, {compare}"
    agreement, acceptance = found.agreement_of_runs, found.acceptance
    if agreement is not None and agreement < _LEAST_AGREEMENT_OF_RUNS:
        yield f"The runs end far apart (mean correlation {agreement:.2f} with their median). {remedy}"
    least, most = _ACCEPTANCE
    if acceptance is not None and not least <= acceptance <= most:
        yield (
            f"The chains accepted {acceptance:.1%} of their steps, outside {least:.0%} to "
            f"{most:.0%}, so they may have searched poorly. "
            f"{'Lower' if acceptance < least else 'Raise'} {as_typed('step_size')}, {compare}"
        )
    if found.gelman_rubin is not None and found.gelman_rubin > _MOST_GELMAN_RUBIN:
        yield f"The chains have not converged (Gelman–Rubin {found.gelman_rubin:.2f}). {remedy}"


def _design_warnings(rankings: Rankings, diagnosis: Diagnosis) -> Iterator[str]:
    if diagnosis.all_identical:
        yield Remark(
            "The lists are identical. That gives the order but not the gaps, so the margins come "
            "from the model's assumptions alone.",
            topic="copies",
        )
    assessors = rankings.assessed.sum(axis=1)
    for count, where in (0, "no list, so their signal is only the average"), (1, "one list only"):
        if rare := sorted(rankings.items[assessors == count]):
            items = f"{counted(len(rare), 'item')} ({examples(rare)})"
            yield Remark(f"{items} had a place in {where}.", topic="aside")
    yield from block_warnings(diagnosis.components)


def _vote_warnings(rankings: Rankings, diagnosis: Diagnosis) -> Iterator[str]:
    copies = sorted(_copies(rankings, diagnosis))
    originals = sorted({original for _, original in copies})
    for original in originals[:_GROUPS_SHOWN]:
        own = [copy for copy, source in copies if source == original]
        yield Remark(
            f"{examples(own)} {'are near-copies' if len(own) > 1 else 'is a near-copy'} of "
            f"{quoted(original)}, so they share one vote.",
            topic="copies",
        )
    if (more := len(originals) - _GROUPS_SHOWN) > 0:
        yield Remark(
            f"Near-copies were found of {counted(more, 'more list')}: see copy_of in the table of lists.",
            topic="copies",
        )
    if rankings.categories is not None and len(set(rankings.categories)) == 1:
        yield (
            "All the lists are of one category. One vote can give no consensus, so the category "
            "was ignored, and the errors leave out whatever the lists have in common."
        )
    if dominant := _names(rankings, diagnosis.dominant):
        yield Remark(
            f"The consensus rests on {examples(dominant)}, with "
            f"{percent(diagnosis.weights[diagnosis.dominant].sum())} of the weight.",
            f"{as_called('signal', influence=True)} shows what changes without each list, and "
            f"{as_typed(equal_noise=True)} trusts all alike.",
        )


def _list_warnings(rankings: Rankings, diagnosis: Diagnosis) -> Iterator[str]:
    contrary = _names(rankings, diagnosis.contrary)
    if diagnosis.camps_suspected:
        sign = (
            f"{len(contrary):,} of the {len(rankings.lists):,} lists ran against the consensus"
            if len(contrary) > 1
            else "Several lists agree with each other but not with the consensus"
        )
        yield Remark(
            f"{sign}. The lists may fall into camps, with no one consensus.",
            f"{as_called('groups')} looks for them.",
            topic="camps",
        )
    elif contrary:
        yield Remark(
            f"{examples(contrary)} ran against the consensus. Check whether such a list is upside "
            f"down.",
            f"{as_called('inspect')} shows its first items.",
        )
    if noisy := _names(rankings, diagnosis.poor & ~diagnosis.contrary):
        yield Remark(
            f"{examples(noisy, 5)} looked poor, with far more noise than a typical list, and so "
            "got less weight.",
            topic="aside",
        )


def _copies(rankings: Rankings, diagnosis: Diagnosis) -> list[tuple[str, str]]:
    """Each near-copy and its original."""
    names, originals = rankings.lists, diagnosis.originals
    return [(names[j], names[originals[j]]) for j in np.flatnonzero(originals >= 0)]


def _shared_votes(rankings: Rankings, diagnosis: Diagnosis) -> list[list[str]]:
    labels = diagnosis.vote_labels
    return sorted(_names(rankings, labels == label) for label in np.unique(labels[labels >= 0]))


def _names(rankings: Rankings, chosen: Mask) -> list[str]:
    return sorted(rankings.lists[j] for j in np.flatnonzero(chosen))
