"""One consensus, by the chosen method."""

from dataclasses import replace
from pkgutil import resolve_name
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.answers.agreement import SpecificItems
from ranktool.commands.aggregate import findings, specific_items
from ranktool.commands.aggregate.methods import METHODS
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.shared.background import Background, compared
from ranktool.commands.shared.counting_once import counted_once
from ranktool.commands.shared.one_order import block_warnings, majority_warnings
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.blocks import count_blocks
from ranktool.engine.distinct import list_weights
from ranktool.engine.p_values import q_values
from ranktool.engine.ranks import without_noise
from ranktool.messages.wording import lines
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first


class AggregateResult(Result):
    may_be_empty = ("score", "p_value", "q_value")  # for an item that no list assessed

    rankings: Rankings
    order: Indices  # for each row of the table, its row in `rankings`
    method: str
    p_values: Floats | None  # of every row, also of those that the table leaves out
    background: Background | None = None
    specific: SpecificItems | None = None

    def check_numbers(self) -> None:
        """An item that some list assessed must have every number."""
        assessed = self.rankings.assessed[self.order].any(axis=1)
        columns = {
            name: column[assessed]
            for name, column in self.columns.items()
            if name not in specific_items.COLUMNS
        }
        Result(columns=columns, summary=self.summary, finding=self.finding).check_numbers()


def run(
    data: Data, options: AggregateOptions, inputs: Inputs, replicator: Replicator
) -> AggregateResult:
    rankings, others = inputs.rankings(data, options), inputs.background(options)
    result = _untested(rankings, options, replicator)
    if others:
        background = compared(rankings, others, replicator, specific_items.DRAWS)
        notes, warnings = result.notes + background.notes, result.warnings + background.warnings
        result = replace(result, background=background, notes=notes, warnings=warnings)
    return _tested(result, [result])


def pooled(results: list[AggregateResult]) -> list[AggregateResult]:
    return [_tested(one, [one, other]) for one, other in zip(results, results[::-1], strict=True)]


def export_scores(table: Table, options: AggregateOptions) -> Floats:
    """A probability becomes −log10, and a rank its distance above the mean of them all."""
    scores: Floats = table.get("p_value", table["score"])
    if "signal" in table:  # of ratings from pairs
        return table["signal"]
    scale = METHODS[options.method].scale
    if scale == "probability":
        return -np.log10(scores)
    return scores if scale == "sum" else np.nanmean(scores) - scores


def _tested(result: AggregateResult, family: list[AggregateResult]) -> AggregateResult:
    """The result with its finding, and q-values over the whole family, of which it is the first."""
    table, summary, order = dict(result.columns), dict(result.summary), result.order
    if result.p_values is not None:
        p_values = np.concatenate([one.p_values for one in family if one.p_values is not None])
        table["q_value"] = q_values(p_values, sum(one.rankings.total for one in family))[order]
        summary["discoveries"] = int((table["q_value"] <= findings.DISCOVERY_RATE).sum())
    finding = findings.finding(result.method, table, summary.get("discoveries"))
    if not (background := result.background):
        return replace(result, columns=table, summary=summary, finding=finding)
    backgrounds = [one.background for one in family if one.background]
    outdated = specific_items.warnings(table, background, order) if "q_background" in table else []
    table |= specific_items.columns(backgrounds, len(result.rankings.first), order)
    specific = SpecificItems.of(table, background.lists, fits=not background.misfits)
    return replace(
        result,
        columns=table,
        summary=summary | specific.summary,
        finding=lines(finding, specific.sentence),
        specific=specific,
        warnings=(
            *(warning for warning in result.warnings if warning not in outdated),
            *specific_items.warnings(table, background, order),
        ),
    )


def _untested(
    rankings: Rankings, options: AggregateOptions, replicator: Replicator
) -> AggregateResult:
    """The result, but for its q-values and its finding."""
    findings.check_method_fits(rankings, options)
    lists_ranking, min_lists = rankings.ranked.sum(axis=1), options.min_lists or 0

    is_test = METHODS[options.method].is_test
    voting, counting = counted_once(rankings) if is_test else (rankings, ())
    consensus = _consensus(voting, options, replicator)
    keys = without_noise(consensus.keys)
    every_row = best_first(rankings.items, keys)
    order = every_row[lists_ranking[every_row] >= min_lists]
    table: dict[str, NDArray[Any]] = {
        "item": rankings.items[order],
        "rank": keys[order].searchsorted(keys[order]) + 1,  # ties share the lowest
        "score": consensus.score[order],
    }
    summary = {"best": table["item"][0]}
    if consensus.distance is not None:
        summary["distance"] = consensus.distance
    if consensus.p_value is not None:
        table["p_value"] = consensus.p_value[order]
        table["q_value"] = np.ones(len(order))  # its place; `_tested` knows all the tests
    table["lists"] = lists_ranking[order]
    if (evidence := rankings.signed_evidence) is not None:
        table["lists_up"] = (evidence > 0).sum(axis=1)[order]
        table["lists_down"] = (evidence < 0).sum(axis=1)[order]
    table |= {f"rank_{name}": ranks[order] for name, ranks in consensus.member_ranks.items()}
    is_weighted = rankings.weights is not None and METHODS[options.method].weights == "used"
    return AggregateResult(
        columns=table,
        summary=summary,
        finding="",
        warnings=(
            *findings.ignored_options(rankings, options),
            *findings.warnings(rankings, options, consensus, table, order),
            *block_warnings(count_blocks(rankings.assessed)),
            *majority_warnings(
                rankings,
                np.where(lists_ranking >= min_lists, keys, np.nan),
                list_weights(rankings) if is_weighted else None,
            ),
        ),
        notes=(*counting, *findings.notes(rankings, options, left_out=len(every_row) - len(order))),
        rankings=rankings,
        order=order,
        others=_learnt_weights(rankings, consensus),
        method=options.method,
        p_values=consensus.p_value,
    )


def _learnt_weights(rankings: Rankings, consensus: Consensus) -> dict[str, Table]:
    if consensus.list_weights is None:
        return {}
    lists, categories = np.array([rankings.lists, rankings.categories or rankings.lists], object)
    return {"lists": {"list": lists, "category": categories, "weight": consensus.list_weights}}


def _consensus(rankings: Rankings, options: AggregateOptions, replicator: Replicator) -> Consensus:
    method = METHODS[options.method]
    keywords = {name: getattr(options, name) for name in method.takes}
    if method.is_random:
        keywords["rng"] = replicator.generator("search")
    aggregator = resolve_name(f"ranktool.engine.aggregate.{method.function}")
    consensus: Consensus = aggregator(rankings, **keywords)
    return consensus
