"""Which items are told apart, by tests of pairs that allow for their number."""

from collections.abc import Sequence
from typing import Self

from ranktool.answers.answer import Answer, Summary
from ranktool.messages.wording import counted, examples, joined, quoted
from ranktool.result import Table

_MOST_PAIRS_NAMED, _MOST_NAMED = 4, 10

Pair = tuple[str, str]


class Differences(Answer):
    question = "Which items are told apart?"

    apart: Sequence[Pair]
    level: Sequence[Pair]  # the other pairs

    @classmethod
    def of(
        cls, table: Table, summary: Summary, method: str, lists_needed: int | None = None
    ) -> Self:
        """From the table and the summary of `contrast`. `method` is the test, in words.

        `lists_needed` is given where no pair could have been told apart.
        """
        rows = list(zip(table["item_a"], table["item_b"], table["better"], strict=True))
        apart = [(a, b) for a, b, winner in rows if winner is not None]
        level = [(a, b) for a, b, winner in rows if winner is None]
        best, has_reference = summary.get("reference", summary["best"]), "reference" in summary
        winners = [winner for a, b, winner in rows if best in (a, b)]
        how = f"The test is {method}, at the {100 * (1 - summary['level']):.3g}% level."
        if len(rows) > 1:
            tested = f"{len(rows):,} pairs" if has_reference else "all the pairs"
            how += f" It allows for testing {tested}, so it is stricter than a rank's interval."
        reasons = [how]
        if lists_needed:
            sentence = (
                f"There are too few lists to tell any two items apart: testing "
                f"{counted(len(rows), 'pair')} takes {lists_needed} lists that order the two."
            )
        elif has_reference:
            sentence = _of_reference(best, winners, summary["not_told_from_reference"])
        else:
            sentence = _of_all_pairs(apart, level, summary["items_contrasted"], summary["items"])
            if apart:
                reasons.insert(0, _standing(best, winners, summary["not_told_from_best"]))
        return cls(sentence=sentence, reasons=reasons, apart=apart, level=level)


def _of_all_pairs(apart: Sequence[Pair], level: Sequence[Pair], tested: int, items: int) -> str:
    among = f" among the first {tested}" if tested < items else ""
    if not apart:
        return f"No two items{among} are told apart."
    if len(level) <= min(_MOST_PAIRS_NAMED, len(apart)):
        exceptions = f", except {_named(level)}" if level else ""
        return f"Each item{among} is told from every other{exceptions}."
    if len(apart) <= _MOST_PAIRS_NAMED:
        return f"The tests{among} tell only {_named(apart)}."
    return (
        f"{len(apart):,} of the {len(apart) + len(level):,} pairs of items{among} are told apart."
    )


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
