"""The gist of each answer that a summary holds, whichever command and release wrote it."""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from ranktool.answers.agreement import Agreement, BeyondBackground, SpecificItems
from ranktool.answers.answer import Answer, Summary
from ranktool.answers.differences import Differences
from ranktool.answers.fewest_lists import ENOUGH, FewestLists
from ranktool.answers.games import Covariates, Cycle, Sides
from ranktool.answers.groups import LEVEL, Camps, KnownGroups
from ranktool.answers.lead import Lead, comes_first
from ranktool.answers.odd_lists import OddLists
from ranktool.answers.shortlist import Shortlist
from ranktool.answers.stability import Stability
from ranktool.answers.studies import PooledEffects, Replication
from ranktool.messages.wording import counted, examples

# Where two of them answer a question, the report gives the answer of the first.
_PARTS_OF_A_REPORT = ("null", "changepoint", "bootstrap", "aggregate", "contrast", "groups")


class Stored(NamedTuple):
    gist: str  # a clause that changes only when the answer does, such as "the groups differ"
    p_value: float | None = None  # of an answer that rests on shuffles
    is_significant: bool = False
    lacks_grade: bool = False  # as agreement does in the first releases


def stored_answers(summary: Summary) -> dict[str, Stored]:
    """By their questions, the main one first."""
    parts = [summary[name] for name in _PARTS_OF_A_REPORT if isinstance(summary.get(name), dict)]
    sources = [*parts, summary] if "left_out" in summary else [summary]

    def having(key: str) -> Summary:
        return next((one for one in sources if key in one), {})

    tests = {kind.question: test for kind, test in _tests(having)}
    return tests | {kind.question: Stored(gist) for kind, gist in _gists(having)}


def _tests(having: Callable[[str], Summary]) -> Iterator[tuple[type[Answer], Stored]]:
    if one := having("items_differing"):
        differ = one["p_value"] <= LEVEL
        gist = "the groups differ" if differ else "the groups are not shown to differ"
        yield KnownGroups, Stored(gist, one["p_value"], differ)
    if one := having("significant_any"):
        agree, grade = bool(one["significant_any"]), one.get("strength_grade")
        gist = (
            f"agreement is {grade or 'shown'}" if agree else "no agreement beyond chance is shown"
        )
        gist = "agreement is untested" if "same_data" in one else gist
        yield Agreement, Stored(gist, one["p_any"], agree, lacks_grade=agree and not grade)
    if one := having("p_background"):
        beat = one["significant_background"]
        gist = f"the lists {'' if beat else 'are not shown to '}beat the background"
        yield BeyondBackground, Stored(gist, one["p_background"], beat)


def _gists(having: Callable[[str], Summary]) -> Iterator[tuple[type[Answer], str]]:
    if one := having("fdr"):
        yield Shortlist, f"there is {'a' if one['fdr']['items'] else 'no'} shortlist"
    if isinstance(best := having("best").get("best"), str):
        is_open = having("best").get("clear_lead") is False
        yield Lead, "no item is clearly first" if is_open else comes_first(best)
    if one := having("specific_items"):
        some = "some" if one["specific_items"] else "no"
        yield SpecificItems, f"{some} items are shown to stand higher than usual"
    if one := having("not_told_from_best"):
        rivals = _all_of(one["not_told_from_best"])
        told = f"the first item is told from all {f'but {rivals}' if rivals else 'the others'}"
        are_alike = one.get("items_differ") is False
        yield Differences, "the items are not shown to differ" if are_alike else told
    if one := having("poor_lists"):
        keys = {"poor": "poor_lists", "contrary": "contrary_lists", "copied": "copies"}
        odd = "; ".join(f"{how}: {_all_of(one[key])}" for how, key in keys.items() if one.get(key))
        yield OddLists, f"some lists are odd ({odd})" if odd else "no list is odd"
    if one := having("groups_supported"):
        yield Camps, f"the lists form {counted(len(one['sizes']), 'group')}"
    if one := having("order_effect"):
        do_not = "do not " if one["order_effect"] is None else ""
        yield Sides, f"the ratings {do_not}allow for the sides"
    if one := having("covariates"):
        clear = _all_of([each["name"] for each in one["covariates"] if each["is_clear"]])
        yield Covariates, f"the games show an effect of {clear or 'no covariate'}"
    if one := having("cycle"):
        yield Cycle, f"{_all_of(one['cycle']) or 'no results'} form a cycle"
    if lists := having("replication").get("replication"):
        names = examples(sorted([*lists["reversed"], *lists["not_replicating"]]), 8)
        gist = f"{names} did not replicate" if names else "no list is shown not to replicate"
        yield Replication, gist
    if effects := having("pooled_effects").get("pooled_effects"):
        yield PooledEffects, f"the effects are {'not ' if effects['why_not'] else ''}pooled"
    if one := having("stable_items"):
        yield Stability, f"{'some' if one['stable_items'] else 'no'} items are stable"
    if fewest := having("fewest").get("fewest"):
        do_not = "" if fewest["held_out"] >= ENOUGH else "do not "
        yield FewestLists, f"a few lists {do_not}give the order of them all"


def _all_of(names: Collection[str]) -> str:
    return examples(sorted(names), len(names))
