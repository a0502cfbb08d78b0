"""Which items are told apart, by tests of pairs that allow for their number."""

from collections.abc import Sequence
from typing import ClassVar, Self

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import counted, examples, joined, quoted
from ranktool.result import Table

_MOST_PAIRS_NAMED, _MOST_NAMED = 4, 10

Pair = tuple[str, str]


class Differences(Answer):
    question: ClassVar[str] = "Which items are told apart?"

    rivals: Sequence[str]  # that are not told from the first item
    items_differ: bool | None  # by the test of all the items together, where there is one
    apart: Sequence[Pair] = ()
    level: Sequence[Pair] = ()  # the other pairs
    among: int | None = None  # how many items were tested, if not all
    standing: str = ""  # of the reference, if only its pairs were tested
    lists_needed: int | None = None  # where no pair could have been told apart

    @classmethod
    def of(
        cls, table: Table, summary: Summary, method: str, lists_needed: int | None = None
    ) -> Self:
        """From the table and the summary of `contrast`. `method` is the test, in words."""
        rows = list(zip(table["item_a"], table["item_b"], table["better"], strict=True))
        contrasted, best = summary["items_contrasted"], summary.get("reference", summary["best"])
        winners = [winner for a, b, winner in rows if best in (a, b)]
        has_reference = "reference" in summary
        rivals = summary["not_told_from_reference" if has_reference else "not_told_from_best"]
        how = f"The test is {method}, at the {100 * (1 - summary['level']):.3g}% level."
        if summary["pairs"] > 1:
            tested = f"{summary['pairs']:,} pairs" if has_reference else "all the pairs"
            how += f" It allows for testing {tested}, so it is stricter than a rank's interval."
        return cls(
            standing=_of_reference(best, winners, rivals) if has_reference else "",
            rivals=rivals,
            items_differ=summary.get("items_differ"),
            apart=[(a, b) for a, b, winner in rows if winner is not None],
            level=[(a, b) for a, b, winner in rows if winner is None],
            among=contrasted if contrasted < summary["items"] else None,
            lists_needed=lists_needed,
            reasons=[_standing(best, winners, rivals), how]
            if summary["pairs_differing"] and not has_reference
            else [how],
        )

    @classmethod
    def stored(cls, summary: Summary) -> Self | None:
        if "not_told_from_best" not in summary:
            return None
        return cls(rivals=summary["not_told_from_best"], items_differ=summary.get("items_differ"))

    @property
    def sentence(self) -> str:
        pairs = len(self.apart) + len(self.level)
        among = f" among the first {self.among}" if self.among else ""
        if self.lists_needed:
            return (
                f"There are too few lists to tell any two items apart: testing "
                f"{counted(pairs, 'pair')} takes {self.lists_needed} lists that order the two."
            )
        if self.standing:
            return self.standing
        if not self.apart:
            return f"No two items{among} are told apart."
        if len(self.level) <= min(_MOST_PAIRS_NAMED, len(self.apart)):
            exceptions = f", except {_named(self.level)}" if self.level else ""
            return f"Each item{among} is told from every other{exceptions}."
        if len(self.apart) <= _MOST_PAIRS_NAMED:
            return f"The tests{among} tell only {_named(self.apart)}."
        return f"{len(self.apart):,} of the {pairs:,} pairs of items{among} are told apart."

    @property
    def gist(self) -> str:
        if self.items_differ is False:
            return "the items are not shown to differ"
        rivals = examples(sorted(self.rivals), len(self.rivals))
        return f"the first item is told from all {f'but {rivals}' if rivals else 'the others'}"


def _named(pairs: Sequence[Pair]) -> str:
    return joined(f"{quoted(a)} from {quoted(b)}" for a, b in pairs)


def _of_reference(name: str, winners: Sequence[str | None], rivals: Sequence[str]) -> str:
    stronger = [winner for winner in winners if winner not in (None, name)]
    clauses = [f"beats {winners.count(name):,} of {counted(len(winners), 'other item')}"]
    clauses += [f"loses to {examples(stronger)}"] if stronger else []
    clauses += [f"is not told from {examples(rivals)}"] if rivals else []
    return f"{quoted(name)} {'; '.join(clauses)}."


def _standing(best: str, winners: Sequence[str | None], rivals: Sequence[str]) -> str:
    """How the first item fares. `winners` has the winner, or None, of each of its pairs."""
    if stronger := [winner for winner in winners if winner not in (None, best)]:
        return f"{quoted(best)} has the best mean rank, but loses to {examples(stronger)}."
    if rivals:
        return f"{quoted(best)} is not told from {examples(rivals, _MOST_NAMED)}."
    return f"{quoted(best)} beats every other item that was tested."
