"""One consensus, by the chosen method."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pkgutil import resolve_name
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.commands.aggregate import findings, specific_items
from ranktool.commands.aggregate.methods import METHODS
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.aggregate.refusals import check_method_fits, check_some_item_remains
from ranktool.commands.background import compared
from ranktool.commands.one_order import block_warnings, majority_warnings
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.aggregate.significance import q_values
from ranktool.engine.aggregate.weights import list_weights
from ranktool.engine.blocks import count_blocks
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.read import Data, Inputs, read_background, weighted_rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AggregateResult(Result):
    may_be_empty = ("score", "p_value", "q_value")  # for an item that no list assessed

    rankings: Rankings
    order: Indices  # for each row of the table, its row in `rankings`
    list_weights: Floats | None  # where the method learns them

    def side_tables(self) -> Mapping[str, Table]:
        if self.list_weights is None:
            return {}
        lists = self.rankings.lists
        table: Table = {
            "list": np.array(lists, object),
            "category": np.array(self.rankings.categories or lists, object),
            "weight": self.list_weights,
        }
        return {"lists": table}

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
    rankings, others = weighted_rankings(data, options, inputs), read_background(options, inputs)
    result = aggregated(rankings, options, replicator)
    return _against_background(result, others, replicator) if others else result


def _against_background(
    result: AggregateResult, others: Rankings, replicator: Replicator
) -> AggregateResult:
    background = compared(result.rankings, others, replicator, specific_items.DRAWS)
    added = specific_items.columns(background, len(result.rankings.first), result.order)
    table = {**result.columns, **added}
    return replace(
        result,
        columns=table,
        summary={
            **result.summary,
            "specific_items": len(specific_items.specific_rows(table)),
            "background_lists": background.lists,
            "background_in_doubt": bool(background.doubts),
        },
        finding=f"{result.finding} {specific_items.finding(table, background)}",
        notes=(*result.notes, *background.notes),
        warnings=(
            *result.warnings,
            *background.doubts,
            *specific_items.warnings(table, background, result.order),
        ),
    )


def aggregated(
    rankings: Rankings, options: AggregateOptions, replicator: Replicator
) -> AggregateResult:
    """The result for lists that have been read."""
    check_method_fits(rankings, options)
    lists_ranking, min_lists = rankings.ranked.sum(axis=1), options.min_lists or 0
    check_some_item_remains(lists_ranking, min_lists)
    consensus = _consensus(rankings, options, replicator)
    keys = without_noise(consensus.keys)
    every_row = best_first(rankings.items, keys)
    order = every_row[lists_ranking[every_row] >= min_lists]
    table: dict[str, NDArray[Any]] = {
        "item": rankings.items[order],
        "rank": ranks_of(keys[order]),
        "score": consensus.score[order],
    }
    summary = {"best": table["item"][0]}
    if consensus.distance is not None:
        summary["distance"] = consensus.distance
    if consensus.p_value is not None:
        table["p_value"] = consensus.p_value[order]
        table["q_value"] = q_values(consensus.p_value, rankings.total)[order]
        summary["discoveries"] = int((table["q_value"] <= findings.DISCOVERY_RATE).sum())
    table["lists"] = lists_ranking[order]
    is_weighted = rankings.weights is not None and METHODS[options.method].weights == "used"
    return AggregateResult(
        columns=table,
        summary=summary,
        finding=findings.finding(options.method, table, summary.get("discoveries")),
        warnings=(
            *findings.ignored_options(rankings, options),
            *findings.list_warnings(rankings, options),
            *findings.single_list_warnings(rankings, options, table, order),
            *findings.convergence_warnings(consensus, options),
            *block_warnings(count_blocks(rankings.assessed)),
            *majority_warnings(
                rankings,
                np.where(lists_ranking >= min_lists, keys, np.nan),
                list_weights(rankings) if is_weighted else None,
            ),
        ),
        notes=findings.notes(rankings, options, left_out=len(every_row) - len(order)),
        rankings=rankings,
        order=order,
        list_weights=consensus.list_weights,
    )


def _consensus(rankings: Rankings, options: AggregateOptions, replicator: Replicator) -> Consensus:
    method = METHODS[options.method]
    keywords = {name: getattr(options, name) for name in method.takes}
    if method.is_random:
        keywords["rng"] = replicator.generator("search")
    aggregator = resolve_name(f"ranktool.engine.aggregate.{method.function}")
    consensus: Consensus = aggregator(rankings, **keywords)
    return consensus
