import numpy as np

from ranktool.answers.differences import Differences
from ranktool.commands.contrast import findings
from ranktool.commands.contrast.options import ContrastOptions
from ranktool.commands.contrast.result import ContrastResult, letters, told_apart
from ranktool.commands.shared.counting_once import counted_once
from ranktool.commands.shared.reference import place_of, reference_row, with_reference
from ranktool.engine.contrast.friedman import friedman, iman_davenport
from ranktool.engine.contrast.paired import critical_difference
from ranktool.engine.contrast.pairwise import PairTests, compare_pairs, leading_items, score_keys
from ranktool.engine.majority import majorities
from ranktool.engine.ratings.differences import wald_tests
from ranktool.engine.ratings.errors import Errors
from ranktool.engine.ratings.from_lists import expected_ranks, fit_lists, most_fitted
from ranktool.errors import InputError
from ranktool.messages.wording import lines
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first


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
    differ, table, of_pairs = told_apart(names, pairs, options)
    order_keys = np.full(len(rankings.items), np.nan)
    order_keys[rows] = mean_ranks
    by_majority = majorities(rankings, order_keys)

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
    remedy = findings.remedy(summary, pairs) if needed else ""
    items = {
        "item": names,
        "mean_rank": mean_ranks,
        "groups": letters(differ, options),
        "lists": rankings.assessed[rows].sum(axis=1),
    }
    return ContrastResult(
        columns=table,
        summary=summary,
        finding=lines(answer.finding, remedy, findings.overall(summary)),
        answer=answer,
        notes=(*counting, *choice.notes, *findings.notes(summary)),
        warnings=(
            *choice.warnings,
            *findings.warnings(rankings, summary, overall, pairs, names, differ, by_majority),
        ),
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
