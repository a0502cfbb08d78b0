"""The results of `groups` in words."""

from collections.abc import Iterator

import numpy as np

from ranktool.answers.answer import Summary
from ranktool.engine.groups.camps import Camps, Signals
from ranktool.engine.groups.search import MOST_GROUPS, Search
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, examples
from ranktool.rankings import Rankings
from ranktool.result import Table

_UPSIDE_DOWN = -0.8  # correlation
_MOST_SLIPS = 50  # lists; so many are not upside down by a slip


def notes(camps: Camps, lists: int) -> Iterator[str]:
    part, limits = camps.excerpt, []
    if (searched := int(part.counts.sum())) < lists:
        limits.append(f"{counted(searched, 'list')} drawn at random")
    if part.depth is not None:
        limits.append(f"the first {part.depth:,} places of each list")
    if part.share_of_items < 1:
        limits.append(f"a random {100 * part.share_of_items:.2g}% of the items")
    if limits:
        yield (
            f"To keep it quick, the search for groups used only {' and '.join(limits)}, and may "
            "miss a small or faint camp. The signals use all the data."
        )


def warnings(
    rankings: Rankings,
    summary: Summary,
    search: Search,
    lists: Table,
    signals: Signals,
    wanted: int | None,
) -> Iterator[str]:
    if wanted is not None and wanted != search.supported:
        yield _overruled(summary, search, wanted)
    elif wanted is None and search.supported == MOST_GROUPS:
        yield Remark(
            f"The search ends at {MOST_GROUPS} groups, and there may be more.",
            f"Try {as_typed('groups')}.",
            topic="aside",
        )
    for copies in summary["near_copies"][:3]:
        yield Remark(
            f"{examples(copies)} are far closer than the other lists, and counted as one in the "
            "search for groups.",
            topic="lists",
        )
    if search.steps[search.supported - 1].log_evidence < search.gain_needed:
        yield Remark(
            "The lists are explained about as well by random orders, so one group is no sign of a "
            f"consensus. {as_called('null')} tests whether they agree at all.",
            topic="chance",
        )
    elif len(unexplained := sorted(lists["list"][lists["unexplained"]])) and summary["groups"] > 1:
        yield Remark(
            f"No group explains {counted(len(unexplained), 'list')} ({examples(unexplained)}) better "
            "than a random order does. The group given for such a list is only a guess.",
            topic="aside",
        )
    if not search.converged:
        yield Remark(
            "The search for groups stopped before its fits had converged, so the number of groups "
            "is in doubt.",
            f"{as_called('compare')} shows which lists are alike, without a model.",
        )
    if not signals.converged:
        yield Remark(
            "The fit of a group's signal had not converged, so its margins are rough.",
            topic="aside",
        )
    opposed = np.argwhere(np.triu(signals.values @ signals.values.T < _UPSIDE_DOWN))
    # Tops that share no item look reversed too, and so do the camps of a ballot.
    if len(opposed) and len(lists["list"]) <= _MOST_SLIPS and not rankings.below_cut.any():
        yield Remark(
            f"Group {opposed[0, 1] + 1} is nearly the reverse of group {opposed[0, 0] + 1}. Check "
            f"whether its lists are upside down.",
            f"{as_called('inspect')} shows their first items.",
        )


def _overruled(summary: Summary, search: Search, wanted: int) -> str:
    text = (
        f"The evidence supports {counted(search.supported, 'group')}, not the {wanted} of "
        f"{as_typed(groups=wanted)}."
    )
    if summary["groups"] < wanted:
        text += f" Only {summary['groups']} could be filled."
    if search.is_forced:
        text += " The split may be chance, and its probabilities are too high."
    return text
