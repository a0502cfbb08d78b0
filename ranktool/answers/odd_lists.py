"""Which lists are poor, contrary or dependent, by the fit of the consensus."""

from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.engine.signal.diagnostics import Diagnosis
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, examples, families_of
from ranktool.rankings import Rankings

_LISTS_NAMED = 5
_MOST_NAMED = 10  # of more lists, the first few names say nothing
_NONE = "No list looks poor, contrary or copied."
_TOO_FEW = "Two lists are too few to tell: where they differ, either may be the odd one."
_WHAT_FOLLOWS = (
    "In the consensus, a noisy list gets less weight, and lists that share their errors share a "
    "vote. A mild fault can go unseen, above all with few lists."
)


class OddLists(Answer):
    question = "Is any list odd, or a copy?"

    warnings: Sequence[Remark]  # the parts of the answer that a user should check
    notes: Sequence[str]  # the milder parts

    @classmethod
    def of(cls, rankings: Rankings, diagnosis: Diagnosis) -> Self:
        lists, labels = np.array(rankings.lists, object), diagnosis.vote_labels
        is_copy = diagnosis.originals >= 0
        copies = zip(lists[is_copy], lists[diagnosis.originals[is_copy]], strict=True)
        votes = (sorted(lists[labels == one]) for one in np.unique(labels[labels >= 0]))
        summary: dict[str, Any] = {
            "poor_lists": sorted(lists[diagnosis.poor]),  # which include the contrary ones
            "contrary_lists": sorted(lists[diagnosis.contrary]),
            "copies": dict(sorted(copies)),  # each with the list that votes for it
            "shared_votes": sorted(votes),  # by errors or a category in common
            "dominant_lists": sorted(lists[diagnosis.dominant]),
            "camps_suspected": diagnosis.camps_suspected,
        }
        warnings = [*_warnings(summary, diagnosis.all_identical)]
        notes = [*_notes(summary, rankings.categories is not None)]
        facts = " ".join([*(one.fact for one in warnings), *notes])
        return cls(
            sentence=facts or (_TOO_FEW if len(lists) == 2 else _NONE),
            reasons=[_WHAT_FOLLOWS],
            summary=summary,
            warnings=warnings,
            notes=notes,
        )


def _warnings(summary: Summary, are_identical: bool) -> Iterator[Remark]:
    if are_identical:
        yield Remark("The lists are identical: they give an order, but no margins.")
    elif summary["copies"]:
        families: dict[str, list[str]] = {}
        for copy, original in summary["copies"].items():
            families.setdefault(original, [original]).append(copy)
        yield Remark(
            "These lists share their errors, as copies or lists of one source do, and so share "
            f"one vote: {families_of(sorted(families.values()), _LISTS_NAMED)}.",
            topic="lists",
        )
    if dominant := summary["dominant_lists"]:
        yield Remark(
            f"The consensus rests on {examples(dominant)}, with over half of the weight.",
            f"{as_called('signal', influence=True)} shows what changes without each list, and "
            f"{as_typed(equal_noise=True)} trusts all alike.",
        )
    contrary = summary["contrary_lists"]
    against = f"{_who(contrary)} ran against the consensus."
    if contrary and summary["camps_suspected"]:
        yield Remark(against, topic="lists")
    elif contrary:
        advice = f"{as_called('inspect')} shows its first items."
        yield Remark(f"{against} Check whether such a list is upside down.", advice)
    if noisy := sorted({*summary["poor_lists"]} - {*contrary}):
        how = "with far more noise than a typical list, and so got less weight"
        yield Remark(f"{_who(noisy)} looked poor, {how}.", topic="lists")


def _notes(summary: Summary, have_categories: bool) -> Iterator[str]:
    if related := [
        one for one in summary["shared_votes"] if len({*one} - {*summary["copies"]}) > 1
    ]:
        shared = "a category or some" if have_categories else "some"
        yield (
            f"These lists share {shared} of their errors, so each counts for less than a full "
            f"vote: {families_of(related, _LISTS_NAMED)}."
        )


def _who(names: Sequence[str]) -> str:
    return (
        examples(names, _LISTS_NAMED) if len(names) <= _MOST_NAMED else counted(len(names), "list")
    )
