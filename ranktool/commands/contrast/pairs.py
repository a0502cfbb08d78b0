"""`contrast` on comparisons of two items. The evidence comes through common opponents too."""

from ranktool.answers.differences import Differences
from ranktool.answers.games import ELO
from ranktool.commands.contrast.findings import TEST_NAMES
from ranktool.commands.contrast.options import ContrastOptions
from ranktool.commands.contrast.result import ContrastResult, letters, told_apart
from ranktool.commands.shared.pairs.ratings import MEAN_RATING, rated, remarks, whole
from ranktool.commands.shared.reference import place_of, reference_row, with_reference
from ranktool.engine.contrast import pairwise
from ranktool.engine.ranks import ranks_of
from ranktool.engine.ratings.differences import wald_tests
from ranktool.messages.wording import lines
from ranktool.pairs import Pairs
from ranktool.replicates import Replicator

_METHOD = f"{TEST_NAMES['wald']} with Holm's correction"


def run(pairs: Pairs, options: ContrastOptions, replicator: Replicator) -> ContrastResult:
    ratings = rated(pairs, options, replicator)
    kept = reference_row(pairs.items, options.reference)
    rows = with_reference(ratings.order, options.most_items, kept)
    names, strengths = pairs.items[rows], ratings.fit.strengths[rows]
    a, b = pairwise.pairs_among(len(rows), place_of(kept, rows))
    wins, ties, losses = whole(ratings.meetings.between(rows[a], rows[b])).T
    tests = wald_tests(ratings.errors, rows, pairwise.PairTests(a, b, wins, ties, losses))
    differ, table, of_pairs = told_apart(names, tests, options)
    summary = ratings.summary() | {"test": "wald", **of_pairs}
    answer = Differences.of(table, summary, _METHOD)
    items = {
        "item": names,
        "mean_rank": ranks_of(-strengths).astype(float),
        "groups": letters(differ, options),
        "lists": whole(pairs.records.sum(axis=1))[rows],
        "rating": MEAN_RATING + ELO * strengths,
    }
    return ContrastResult(
        columns=table,
        summary=summary,
        finding=lines(answer.finding, ratings.allowance()),
        answer=answer,
        **remarks(ratings, options, has_reference=True),
        others={"items": items},
        pairs=tests,
        differ=differ,
        method=_METHOD,
    )
