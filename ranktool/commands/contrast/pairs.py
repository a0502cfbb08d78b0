"""`contrast` on comparisons of two items. The evidence comes through common opponents too."""

from typing import TYPE_CHECKING

import numpy as np

from ranktool.answers.differences import Differences
from ranktool.commands.contrast.options import ContrastOptions
from ranktool.commands.contrast.result import ContrastResult, letters, told_apart
from ranktool.commands.shared.pairs.ratings import ELO, MEAN_RATING, rated, remarks, whole
from ranktool.engine.contrast import pairwise
from ranktool.engine.contrast.paired import holm
from ranktool.engine.ranks import ranks_of
from ranktool.engine.ratings.differences import p_values
from ranktool.messages.wording import lines
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_METHOD = "Wald's test of the ratings with Holm's correction"


def run(pairs: Pairs, options: ContrastOptions, replicator: Replicator) -> ContrastResult:
    ratings = rated(pairs, options, replicator)
    rows = ratings.order[: options.show]
    names, strengths, (a, b) = (
        pairs.items[rows],
        ratings.fit.strengths[rows],
        np.triu_indices(len(rows), 1),
    )
    is_linked = ratings.links[rows[a]] == ratings.links[rows[b]]
    p = np.where(is_linked, p_values(ratings.errors, rows, a, b), 1)
    wins, ties, losses = whole(ratings.meetings.between(rows[a], rows[b])).T
    tests = pairwise.PairTests(
        a=a,
        b=b,
        wins=wins,
        ties=ties,
        losses=losses,
        lead=strengths[a] - strengths[b],
        p_value=p,
        p_adjusted=holm(p),
    )
    differ, table, of_pairs = told_apart(names, tests, options.level)
    summary = ratings.summary() | {"test": "wald", **of_pairs}
    answer = Differences.of(table, summary, _METHOD)
    return ContrastResult(
        columns=table,
        summary=summary,
        finding=lines(answer.finding, ratings.allowance()),
        answer=answer,
        **remarks(ratings, options),
        items={
            "item": names,
            "mean_rank": ranks_of(-strengths).astype(float),
            "groups": letters(differ),
            "lists": whole(pairs.records.sum(axis=1))[rows],
            "rating": MEAN_RATING + ELO * strengths,
        },
        pairs=tests,
        differ=differ,
        method=_METHOD,
    )


def draw(result: ContrastResult) -> dict[str, "Figure"]:
    from ranktool.commands.contrast.plot import matrix  # loads matplotlib

    return {"": matrix(result)}
