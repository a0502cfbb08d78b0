"""The answers that a summary holds, whichever command and release wrote it."""

from ranktool.answers.agreement import Agreement
from ranktool.answers.answer import Answer, Summary
from ranktool.answers.background import BeyondBackground, SpecificItems
from ranktool.answers.camps import Camps
from ranktool.answers.differences import Differences
from ranktool.answers.fewest_lists import FewestLists
from ranktool.answers.games import Covariates, Cycle, Sides
from ranktool.answers.known_groups import KnownGroups
from ranktool.answers.lead import Lead
from ranktool.answers.odd_lists import OddLists
from ranktool.answers.pooled_effects import PooledEffects
from ranktool.answers.replication import Replication
from ranktool.answers.shortlist import Shortlist
from ranktool.answers.stability import Stability

_KINDS: tuple[type[Answer], ...] = (
    *(KnownGroups, Agreement, BeyondBackground, Shortlist, Lead, SpecificItems),
    *(Differences, OddLists, Camps, Sides, Covariates, Cycle),
    *(Replication, PooledEffects, Stability, FewestLists),
)
# Where two of them answer a question, the report gives the answer of the first.
_PARTS_OF_A_REPORT = ("null", "changepoint", "bootstrap", "aggregate", "contrast", "groups")


def stored_answers(summary: Summary) -> dict[str, Answer]:
    """By their questions, the main one first."""
    parts = [summary[name] for name in _PARTS_OF_A_REPORT if isinstance(summary.get(name), dict)]
    sources = [*parts, summary] if "left_out" in summary else [summary]
    answers: dict[str, Answer] = {}
    for kind in _KINDS:
        if answer := next(filter(None, map(kind.stored, sources)), None):
            answers[kind.question] = answer
    return answers
