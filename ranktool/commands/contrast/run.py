"""Which items are told apart, by lists or by games."""

from string import ascii_lowercase
from typing import Any

import numpy as np

from ranktool.answers.differences import Differences
from ranktool.answers.games import ELO
from ranktool.commands.contrast import findings
from ranktool.commands.contrast.findings import TEST_NAMES
from ranktool.commands.contrast.options import ContrastOptions
from ranktool.commands.shared.counting_once import counted_once
from ranktool.commands.shared.pairs.ratings import MEAN_RATING, Ratings, remarks, whole
from ranktool.commands.shared.reference import place_of, reference_row, with_reference
from ranktool.engine.contrast import pairwise
from ranktool.engine.contrast.cliques import cliques
from ranktool.engine.contrast.friedman import friedman, iman_davenport
from ranktool.engine.contrast.paired import critical_difference
from ranktool.engine.contrast.pairwise import PairTests, compare_pairs, leading_items, score_keys
from ranktool.engine.ranks import ranks_of
from ranktool.engine.ratings.differences import expected_ranks, fit_lists, most_fitted, wald_tests
from ranktool.engine.ratings.errors import Errors
from ranktool.errors import InputError
from ranktool.messages.wording import lines
from ranktool.pairs import Pairs
from ranktool.rankings import Floats, Indices, Mask, Names, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first

_METHOD = f"{TEST_NAMES['wald']} with Holm's correction"


class ContrastResult(Result):
    answer: Differences
    pairs: PairTests
    differ: Mask  # items × items
    method: str  # the test of the pairs and its correction, in words


def run(data: Data, options: ContrastOptions, inputs: Inputs, replicator: Replicator) -> Result:
    rankings, counting = counted_once(inputs.rankings(data, options))
    lists, alpha = len(rankings.lists), round(1 - options.level, 15)
    if len(rankings.items) < 2:
        raise InputError("The lists name only 1 item, and at least 2 are needed to contrast them.")
    keys = score_keys(rankings)
    choice = findings.choose_test(rankings, keys, options.test)
    findings.check_lists(rankings, choice.test, options, counting)
    overall = friedman(rankings)
    kept = reference_row(rankings.items, options.reference)
    if choice.test == "wald":
        rows, mean_ranks, pairs = _by_the_model(rankings, options.most_items, kept, replicator)
    else:
        rows, mean_ranks = leading_items(rankings, options.most_items, kept)
        pairs = compare_pairs(rankings, rows, choice.test, keys, replicator, place_of(kept, rows))
    names = rankings.items[rows]
    differ, table, of_pairs = _told_apart(names, pairs, options)
    is_complete = rankings.is_complete
    critical = critical_difference(rankings.total, lists, alpha) if is_complete else None
    summary = {
        "friedman": overall.statistic,
        "p_value": overall.p_value,
        "kendall_w": overall.kendall_w,
        "critical_difference": critical,
        "degrees_of_freedom": overall.degrees,
        "iman_davenport": iman_davenport(overall.kendall_w, lists) if is_complete else None,
        "overall_test": "friedman" if is_complete else "skillings-mack",
        "items_differ": overall.p_value <= alpha,
        "test": choice.test,
        "lists": lists,
        "items": rankings.total,
        **of_pairs,
    }
    needed, method = findings.lists_lacking(summary, pairs), findings.method(summary)
    answer = Differences.of(table, summary, method, needed)
    of_tests = findings.warnings(summary, overall, pairs, names)
    of_order = findings.against_the_order(rankings, rows, mean_ranks, pairs, differ)
    remedy = findings.remedy(summary, pairs) if needed else ""
    items = {
        "item": names,
        "mean_rank": mean_ranks,
        "groups": _letters(differ, options),
        "lists": rankings.assessed[rows].sum(axis=1),
    }
    return ContrastResult(
        columns=table,
        summary=summary,
        finding=lines(answer.finding, remedy, findings.overall(summary)),
        answer=answer,
        notes=(*counting, *choice.notes, *findings.notes(summary)),
        warnings=(*choice.warnings, *of_tests, *of_order),
        resolved={"test": choice.test},
        others={"items": items},
        pairs=pairs,
        differ=differ,
        method=method,
    )


def _by_the_model(
    rankings: Rankings, most: int, kept: int | None, replicator: Replicator
) -> tuple[Indices, Floats, PairTests]:
    """The leading rows, the ranks that the model expects of them, and the tests of their pairs."""
    fitted, _ = leading_items(rankings, max(most, most_fitted(rankings)), kept)
    fit = fit_lists(rankings, fitted)
    order = best_first(rankings.items[fitted], -fit.strengths)
    places = with_reference(order, most, place_of(kept, fitted))
    rows = fitted[places]
    counted = compare_pairs(rankings, rows, "sign", None, replicator, place_of(kept, rows))
    tests = wald_tests(Errors(fit), places, counted, of_lists=True)
    return rows, expected_ranks(fit)[places], tests


def run_on_pairs(pairs: Pairs, options: ContrastOptions, replicator: Replicator) -> ContrastResult:
    """The evidence comes through common opponents too."""
    ratings = Ratings(pairs, options, replicator)
    kept = reference_row(pairs.items, options.reference)
    rows = with_reference(ratings.order, options.most_items, kept)
    names, strengths = pairs.items[rows], ratings.fit.strengths[rows]
    a, b = pairwise.pairs_among(len(rows), place_of(kept, rows))
    wins, ties, losses = whole(ratings.meetings.between(rows[a], rows[b])).T
    tests = wald_tests(ratings.errors, rows, PairTests(a, b, wins, ties, losses))
    differ, table, of_pairs = _told_apart(names, tests, options)
    summary = ratings.summary() | {"test": "wald", **of_pairs}
    answer = Differences.of(table, summary, _METHOD)
    items = {
        "item": names,
        "mean_rank": ranks_of(-strengths).astype(float),
        "groups": _letters(differ, options),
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


def _told_apart(
    names: Names, pairs: PairTests, options: ContrastOptions
) -> tuple[Mask, Table, dict[str, Any]]:
    """Which items differ: as items × items, as the main table, and for the summary."""
    differs = pairs.p_adjusted <= round(1 - options.level, 15)
    differ = np.zeros((len(names), len(names)), bool)
    differ[pairs.a, pairs.b] = differ[pairs.b, pairs.a] = differs
    better = names[np.where(pairs.lead > 0, pairs.a, pairs.b)]
    better[~differs] = None
    table = {
        "item_a": names[pairs.a],
        "item_b": names[pairs.b],
        "wins": pairs.wins,
        "ties": pairs.ties,
        "losses": pairs.losses,
        "p_value": pairs.p_value,
        "p_adjusted": pairs.p_adjusted,
        "better": better,
    }
    summary: dict[str, Any] = {
        "level": options.level,
        "items_contrasted": len(names),
        "pairs": len(differs),
        "pairs_differing": int(differs.sum()),
        "best": names[0],
    }
    if options.reference is None:
        summary["not_told_from_best"] = names[1:][~differ[0, 1:]].tolist()
    else:
        is_rival = ~differ[names == options.reference][0] & (names != options.reference)
        summary["reference"] = options.reference
        summary["not_told_from_reference"] = names[is_rival].tolist()
    return differ, table, summary


def _letters(differ: Mask, options: ContrastOptions) -> Names:
    """For each item, such as "a,b". Two items share a letter exactly when they do not differ."""
    if options.reference is not None:  # most pairs were not tested
        return np.full(len(differ), None)
    own_letters: list[list[str]] = [[] for _ in differ]
    for number, members in enumerate(cliques(differ)):
        lap, place = divmod(number, len(ascii_lowercase))
        for item in members:
            own_letters[item].append(f"{ascii_lowercase[place]}{lap + 1 if lap else ''}")
    return np.array([",".join(own) for own in own_letters], object)
