"""Which lists confirm what the others find."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import ClassVar, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.engine.shortlist.confirmation import Confirmation
from ranktool.messages.wording import examples, quoted

_NAMED = 8


class Replication(Answer):
    question: ClassVar[str] = "Does each list replicate the others?"

    replicating: Sequence[str]
    not_replicating: Sequence[str]
    reversed: Sequence[str]
    undecided: Sequence[str] = ()

    @classmethod
    def of(cls, lists: Sequence[str], found: Confirmation) -> Self:
        is_decided = found.replicates | found.fails | found.is_reversed
        return cls(
            replicating=sorted(compress(lists, found.replicates)),
            not_replicating=sorted(compress(lists, found.fails)),
            reversed=sorted(compress(lists, found.is_reversed)),
            undecided=sorted(compress(lists, ~is_decided)),
            reasons=[*_reasons(lists, found)],
        )

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        return cls(**summary["replication"]) if "replication" in summary else None

    @property
    def summary(self) -> dict[str, object]:
        verdicts = "replicating", "not_replicating", "reversed", "undecided"
        return {"replication": {name: getattr(self, name) for name in verdicts}}

    @property
    def has_doubts(self) -> bool:
        return bool(self.reversed or self.not_replicating)

    @property
    def sentence(self) -> str:
        if not (self.has_doubts or self.undecided):
            return "Every list replicates the others."
        if not (self.has_doubts or self.replicating):
            return "No list can be judged: without it, too few items are on the shortlist."
        clauses = [
            (self.reversed, "looks reversed", "look reversed"),
            (self.not_replicating, "does not replicate the others", "do not replicate the others"),
            (self.replicating, "replicates the others", "replicate the others"),
            (self.undecided, "cannot be judged", "cannot be judged"),
        ]
        return " ".join(
            f"{examples(names, _NAMED)} {of_one if len(names) == 1 else of_several}."
            for names, of_one, of_several in clauses
            if names
        )

    @property
    def gist(self) -> str:
        if not self.has_doubts:
            return "no list is shown not to replicate"
        return (
            f"{examples(sorted([*self.reversed, *self.not_replicating]), _NAMED)} did not replicate"
        )


def _reasons(lists: Sequence[str], found: Confirmation) -> Iterator[str]:
    if found.is_reversed.any():
        yield "A study looks reversed if its contrast was taken the other way round. Check that first."
    rows = [j for j, predicted in enumerate(found.predicted) if predicted]
    rows.sort(key=lambda j: (found.confirmed[j] / found.predicted[j], lists[j]))
    counts = (
        f"{quoted(lists[j])} {found.confirmed[j]:,} of {found.predicted[j]:,}"
        for j in rows[:_NAMED]
    )
    if rows:
        yield (
            "Of the items on the other lists' shortlist, so many are on the same side in each: "
            f"{', '.join(counts)}. Chance gives about {found.chance[rows].mean():.0%}."
        )
