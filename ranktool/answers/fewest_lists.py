"""How few lists would give nearly the same order."""

from typing import Self

from ranktool.answers.answer import Answer
from ranktool.messages.wording import examples
from ranktool.result import Table

ENOUGH, _AS_GOOD = 0.95, 0.01  # a held-out correlation; or its distance from the best one
_NAMED = 6


class FewestLists(Answer):
    question = "Would fewer lists do?"

    @classmethod
    def of(cls, table: Table, among: int) -> Self:
        held_out = table["held_out"]
        last = int((held_out >= min(ENOUGH, held_out.max() - _AS_GOOD)).argmax())
        lists, verb = [*table["list"][: last + 1]], "give" if last else "gives"
        sentence = (
            f"{len(lists)} of the {among:,} lists {verb} the order of them all with a correlation of "
            f"{held_out[last]:.2f}, on items that had no part in the choice: {examples(lists, _NAMED)}."
        )
        fewest = {"lists": lists, "held_out": float(held_out[last]), "among": among}
        return cls(sentence=sentence, summary={"fewest": fewest})
