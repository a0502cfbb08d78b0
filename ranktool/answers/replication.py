"""Which lists confirm what the others find."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Self

from ranktool.answers.answer import Answer
from ranktool.engine.shortlist.confirmation import Confirmation
from ranktool.messages.wording import examples, quoted

_NAMED = 8
_VERBS = {
    "reversed": ("looks reversed", "look reversed"),
    "not_replicating": ("does not replicate the others", "do not replicate the others"),
    "replicating": ("replicates the others", "replicate the others"),
    "undecided": ("cannot be judged", "cannot be judged"),
}


class Replication(Answer):
    question = "Does each list replicate the others?"

    reversed: Sequence[str]
    not_replicating: Sequence[str]

    @classmethod
    def of(cls, lists: Sequence[str], found: Confirmation) -> Self:
        verdicts = {
            "replicating": found.replicates,
            "not_replicating": found.fails,
            "reversed": found.is_reversed,
            "undecided": ~(found.replicates | found.fails | found.is_reversed),
        }
        names = {verdict: sorted(compress(lists, holds)) for verdict, holds in verdicts.items()}
        return cls(
            sentence=_sentence({verdict: own for verdict, own in names.items() if own}),
            reasons=[*_reasons(lists, found)],
            summary={"replication": names},
            reversed=names["reversed"],
            not_replicating=names["not_replicating"],
        )


def _sentence(names: dict[str, list[str]]) -> str:
    if names.keys() == {"replicating"}:
        return "Every list replicates the others."
    if names.keys() == {"undecided"}:
        return "No list can be judged: without it, too few items are on the shortlist."
    return " ".join(
        f"{examples(own, _NAMED)} {of_one if len(own) == 1 else of_several}."
        for verdict, (of_one, of_several) in _VERBS.items()
        if (own := names.get(verdict))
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
