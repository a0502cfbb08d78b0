"""The results of `groups` in words."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ranktool.engine.groups.camps import Camps
from ranktool.engine.groups.copies import FEWEST_IN_A_CAMP
from ranktool.engine.groups.search import MOST_GROUPS, Search
from ranktool.engine.groups.signals import Signals
from ranktool.messages.remark import Remark
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, examples, figure, lines
from ranktool.rankings import Rankings
from ranktool.result import Table

Summary = Mapping[str, Any]

_CLEAR_Z, _SURE, _UPSIDE_DOWN = 2, 0.9, -0.8
_MOST_NAMED = 50  # lists; past this, a few names say nothing of a group


def finding(
    rankings: Rankings, summary: Summary, search: Search, lists: Table, items: Table
) -> str:
    count, sizes = len(lists["list"]), summary["sizes"]
    if summary["groups"] == 1:
        return lines(f"The {count:,} lists form one group.", _why_one(search))
    verb = "fall into" if summary["groups"] == search.supported else "were split into"
    listed = f"{', '.join(f'{size:,}' for size in sizes[:-1])} and {sizes[-1]:,}"
    scope = " over the items that some list names" if rankings.unseen else ""
    sentences = [
        f"The {count:,} lists {verb} {len(sizes)} groups, of {listed}, whose signals correlate at "
        f"{'up to ' if len(sizes) > 2 else ''}{round(summary['correlation'], 2) + 0:.2f}{scope}.",
        *(_portrait(group, lists, items) for group in range(1, len(sizes) + 1)),
    ]
    if summary["mean_probability"] < _SURE:
        sentences.append(
            "The groups overlap: on average a list is in its group with probability "
            f"{summary['mean_probability']:.2f}."
        )
    return lines(*sentences)


def _why_one(search: Search) -> str:
    if search.supported > 1 or len(search.steps) < 2:
        return ""
    one, two = search.steps[:2]
    if two.flaw == "small":
        return f"No {FEWEST_IN_A_CAMP} or more of them clearly share an order of their own."
    if two.flaw == "alike":
        return "Two groups would not clearly differ in their order of the items."
    gain = two.log_evidence - one.log_evidence
    if gain <= 0:
        return "Two groups would explain them less well."
    return (
        f"Two would explain them better, but not by enough (a log Bayes factor of {figure(gain)}, "
        f"where {figure(search.gain_needed)} is needed)."
    )


def _portrait(group: int, lists: Table, items: Table) -> str:
    members = lists["list"][lists["group"] == group]
    is_named = len(lists["list"]) <= _MOST_NAMED
    name = f"Group {group}" + (f" ({examples(members)})" if is_named else "")
    clear = items["z"] > _CLEAR_Z
    for side, verb in ("higher_in", "higher"), ("lower_in", "lower"):
        if len(own := items["item"][clear & (items[side] == group)][:3]):
            return f"{name} puts {examples(own)} {verb}."
    return f"{name} stands out on no single item."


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
            f"{examples(copies)} agree far more closely than the other lists do, as copies would. "
            "They counted as one list in the search for groups.",
            topic="copies",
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
    if len(opposed) and len(lists["list"]) <= _MOST_NAMED and not rankings.below_cut.any():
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
