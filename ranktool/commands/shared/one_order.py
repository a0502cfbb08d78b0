"""Warnings for every command that puts the items in one order."""

from collections.abc import Iterator

from ranktool.engine.majority import Majorities, Win
from ranktool.messages.wording import Remark, examples, percent, quoted
from ranktool.rankings import Rankings


def unassessed_warnings(rankings: Rankings) -> Iterator[str]:
    if unassessed := sorted(rankings.items[~rankings.assessed.any(axis=1)]):
        yield f"No list assessed {examples(unassessed)}, so that rank means nothing."


def block_warnings(blocks: int) -> Iterator[str]:
    if blocks > 1:
        yield (
            f"The lists fall into {blocks:,} groups that share no item. Items of different groups "
            "were never compared, so their order means nothing."
        )


def majority_warnings(
    rankings: Rankings, found: Majorities, is_weighted: bool = False
) -> Iterator[str]:
    """A Condorcet winner that does not lead, and a cycle."""

    def name(row: int) -> str:
        return quoted(rankings.items[row])

    def votes(win: Win) -> str:
        if is_weighted:
            share, against = (n / len(rankings.lists) for n in (win.votes_for, win.votes_against))
            return f"{percent(share, 0.5)} of the weight to {percent(against, 0.5)}"
        return f"{win.votes_for:,.0f} lists to {win.votes_against:,.0f}"

    if win := found.condorcet:
        place = "only shares first place" if found.shares_first_place else "does not come first"
        yield Remark(
            f"{name(win.winner)} beats every other item head to head (it is the Condorcet winner), "
            f"but {place} here. It beats {name(win.loser)} by {votes(win)}. If the majority should "
            f"decide, the winner is {name(win.winner)}.",
            topic="order",
        )
    if found.cycle:
        *earlier, last = (
            f"{name(win.winner)} beats {name(win.loser)} ({votes(win)})" for win in found.cycle
        )
        yield Remark(
            f"The majorities form a cycle: {', '.join(earlier)}, and {last}. Any order of these "
            "items goes against a majority.",
            topic="order",
        )
