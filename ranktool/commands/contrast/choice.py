"""Which test the pairs get, and whether there are lists enough for it."""

from dataclasses import dataclass

from ranktool.commands.contrast.options import ContrastOptions
from ranktool.engine.contrast.paired import lists_needed
from ranktool.engine.contrast.pairwise import MOST_SCALE_RATIO, Test, scale_ratio
from ranktool.errors import InputError
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import Remark, counted, figure
from ranktool.rankings import Floats, Rankings

TEST_NAMES: dict[Test, str] = {
    "wilcoxon": "Wilcoxon's signed-rank test",
    "sign": "the sign test",
    "nemenyi": "Nemenyi's test",
    "wald": "Wald's test of the ratings",
}

# Friedman's test at 5% rejects 6.9% of all the 6⁴ tables of four lists of three items.
_FEWEST_FOR_APPROXIMATIONS = 5


@dataclass(frozen=True)
class Choice:
    test: Test
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def choose_test(rankings: Rankings, keys: Floats | None, asked: Test | None) -> Choice:
    """The test that was asked for, or else the one that suits the scores."""
    if asked == "wald" or (asked is None and not rankings.is_complete):
        return Choice("wald")
    if asked == "nemenyi" and not rankings.is_complete:
        note = (
            "With missing cells there is no one critical difference. Each pair's mean ranks were "
            "compared over the lists that assessed both, with Holm's correction."
        )
        return Choice(asked, notes=(note,))
    if asked in ("sign", "nemenyi"):
        return Choice(asked)
    if keys is None and asked is None:
        return Choice("sign")
    if keys is None:
        warning = (
            "Not every list has scores, so Wilcoxon's test took the differences of rank. Those "
            f"depend on the other items in the lists; {as_typed(test='sign')} does not."
        )
        return Choice("wilcoxon", warnings=(warning,))
    if (mismatch := _mismatch(rankings, keys)) is None:
        note = Remark(
            "Wilcoxon's test takes a difference of scores to mean the same in every list.",
            f"If it does not, pass {as_typed(test='sign')}.",
        )
        return Choice("wilcoxon", notes=(note,))
    fact = f"The scores do not look comparable between the lists: {mismatch}."
    if asked:
        warning = (
            f"{fact} Wilcoxon's test then favours the lists of large numbers: prefer "
            f"{as_typed(test='sign')}."
        )
    else:
        warning = Remark(
            f"{fact} So the pairs got the sign test, which needs no common scale.",
            f"If there is one, pass {as_typed(test='wilcoxon')}.",
            topic="aside",
        )
    return Choice(asked or "sign", warnings=(warning,))


def _mismatch(rankings: Rankings, keys: Floats) -> str | None:
    if len(set(rankings.best or ())) > 1:
        return "they differ in which end is the top"
    if (ratio := scale_ratio(rankings, keys)) > MOST_SCALE_RATIO:
        return f"they are {figure(ratio)} times as large in some lists as in others"
    return None


def check_lists(
    rankings: Rankings, test: Test, options: ContrastOptions, counting: tuple[str, ...]
) -> None:
    """Refuse lists so few that the test could not tell even one pair apart.

    `counting` says why they count as fewer than were given, if they do.
    """
    lists, needed = len(rankings.lists), lists_needed(1, 1 - options.level)
    has_nemenyi = rankings.total > 2
    if test == "wald" or (test == "nemenyi" and has_nemenyi):
        needed, reason = _FEWEST_FOR_APPROXIMATIONS, "with fewer, the p-values are only rough"
    else:
        reason = (
            f"with fewer, even an item that beats another in every list may be lucky at "
            f"the {100 * (1 - options.level):.3g}% level"
        )
    if lists < needed:
        other = (
            f" {as_typed(test='nemenyi')} takes {_FEWEST_FOR_APPROXIMATIONS}."
            if has_nemenyi and lists >= _FEWEST_FOR_APPROXIMATIONS
            else ""
        )
        too_few = (
            f"There are {counted(lists, 'list')}, and {TEST_NAMES[test]} needs at least {needed}: "
            f"{reason}.{other} Add lists, or get intervals for the ranks from "
            f"{as_called('bootstrap')}."
        )
        raise InputError(" ".join([too_few, *counting]))
