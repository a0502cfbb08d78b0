"""Which lists are poor, contrary or dependent, by the fit of the consensus."""

from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Self

import numpy as np

from ranktool.answers.answer import Answer, Summary
from ranktool.engine.signal.diagnostics import Diagnosis
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, examples
from ranktool.rankings import Mask, Rankings

_GROUPS_NAMED, _LISTS_NAMED = 3, 5
_MOST_NAMED = 10  # of more lists, the first few names say nothing
_WHAT_FOLLOWS = (
    "In the consensus, a noisy list gets less weight, and lists that share their errors share a "
    "vote. A mild fault can go unseen, above all with few lists."
)


class OddLists(Answer):
    question: ClassVar[str] = "Is any list odd, or a copy?"

    poor: Sequence[str]  # which include the contrary ones
    contrary: Sequence[str]
    copies: Mapping[str, str]  # for a list that has no vote of its own, the one that stands for it
    dominant: Sequence[str] = ()
    shared_votes: Sequence[Sequence[str]] = ()  # by errors or a category in common
    may_be_camps: bool = False
    are_identical: bool = False
    are_two: bool = False
    have_categories: bool = False

    @classmethod
    def of(cls, rankings: Rankings, diagnosis: Diagnosis) -> Self:
        lists, labels = np.array(rankings.lists, object), diagnosis.vote_labels
        is_copy = diagnosis.originals >= 0

        def names(chosen: Mask) -> list[str]:
            return sorted(lists[chosen])

        copies = zip(lists[is_copy], lists[diagnosis.originals[is_copy]], strict=True)
        return cls(
            poor=names(diagnosis.poor),
            contrary=names(diagnosis.contrary),
            copies=dict(sorted(copies)),
            dominant=names(diagnosis.dominant),
            shared_votes=sorted(names(labels == one) for one in np.unique(labels[labels >= 0])),
            may_be_camps=diagnosis.camps_suspected,
            are_identical=diagnosis.all_identical,
            are_two=len(lists) == 2,
            have_categories=rankings.categories is not None,
            reasons=[_WHAT_FOLLOWS],
        )

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if "poor_lists" not in summary:
            return None
        return cls(
            poor=summary["poor_lists"],
            contrary=summary.get("contrary_lists", ()),
            copies=summary.get("copies", {}),
        )

    @property
    def summary(self) -> dict[str, object]:
        return {
            "poor_lists": self.poor,
            "contrary_lists": self.contrary,
            "copies": self.copies,
            "shared_votes": self.shared_votes,
            "dominant_lists": self.dominant,
            "camps_suspected": self.may_be_camps,
        }

    @property
    def sentence(self) -> str:
        if facts := [*(one.fact for one in self.warnings()), *self.notes()]:
            return " ".join(facts)
        if self.are_two:
            return "Two lists are too few to tell: where they differ, either may be the odd one."
        return "No list looks poor, contrary or copied."

    @property
    def gist(self) -> str:
        kinds = {"poor": self.poor, "contrary": self.contrary, "copied": self.copies}
        odd = [f"{kind}: {examples(names, len(names))}" for kind, names in kinds.items() if names]
        return f"some lists are odd ({'; '.join(odd)})" if odd else "no list is odd"

    def warnings(self) -> Iterator[Remark]:
        """The parts of the answer that a user should check."""
        if self.are_identical:
            yield Remark("The lists are identical: they give an order, but no margins.")
        elif self.copies:
            families: dict[str, list[str]] = {}
            for copy, original in self.copies.items():
                families.setdefault(original, [original]).append(copy)
            yield Remark(
                "These lists share their errors, as copies or lists of one source do, and so share "
                f"one vote: {_families(sorted(families.values()))}.",
                topic="lists",
            )
        if self.dominant:
            yield Remark(
                f"The consensus rests on {examples(self.dominant)}, with over half of the weight.",
                f"{as_called('signal', influence=True)} shows what changes without each list, and "
                f"{as_typed(equal_noise=True)} trusts all alike.",
            )
        against = f"{_who(self.contrary)} ran against the consensus."
        if self.contrary and self.may_be_camps:
            yield Remark(against, topic="lists")
        elif self.contrary:
            yield Remark(
                f"{against} Check whether such a list is upside down.",
                f"{as_called('inspect')} shows its first items.",
            )
        if noisy := sorted({*self.poor} - {*self.contrary}):
            yield Remark(
                f"{_who(noisy)} looked poor, with far more noise than a typical "
                "list, and so got less weight.",
                topic="lists",
            )

    def notes(self) -> Iterator[str]:
        """The milder parts."""
        related = [names for names in self.shared_votes if len({*names} - {*self.copies}) > 1]
        if related:
            shared = "a category or some" if self.have_categories else "some"
            yield (
                f"These lists share {shared} of their errors, so each counts for less than a full "
                f"vote: {_families(related)}."
            )


def _who(names: Sequence[str]) -> str:
    return (
        examples(names, _LISTS_NAMED) if len(names) <= _MOST_NAMED else counted(len(names), "list")
    )


def _families(families: Sequence[Sequence[str]]) -> str:
    shown = "; ".join(examples(names, _LISTS_NAMED) for names in families[:_GROUPS_NAMED])
    more = len(families) - _GROUPS_NAMED
    return f"{shown}; and {counted(more, 'more group')}" if more > 0 else shown
