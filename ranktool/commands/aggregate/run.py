"""One consensus, by the chosen method."""

from pkgutil import resolve_name
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ranktool.answers.agreement import SpecificItems
from ranktool.commands.aggregate import findings
from ranktool.commands.aggregate.methods import METHODS
from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.commands.shared.background import Background
from ranktool.commands.shared.counting_once import counted_once
from ranktool.commands.shared.one_order import majority_warnings
from ranktool.engine.aggregate.consensus import Consensus
from ranktool.engine.distinct import list_weights
from ranktool.engine.majority import majorities
from ranktool.engine.p_values import q_values
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.messages.wording import lines
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first, rows_of

_OF_BACKGROUND = ("background_rank", "p_background", "q_background")
# With 999, the count of specific genes among the neurological diseases moved by a third with the seed.
_DRAWS = 4999


class Ranked:
    """The consensus before its q-values, which may hold over the other direction too."""

    def __init__(
        self, rankings: Rankings, options: AggregateOptions, replicator: Replicator
    ) -> None:
        findings.check_method_fits(rankings, options)
        self.rankings, self.method, method = rankings, options.method, METHODS[options.method]
        voting, counting = counted_once(rankings) if method.is_test else (rankings, ())
        self.consensus = consensus = _consensus(voting, options, replicator)
        keys, lists_ranking = without_noise(consensus.keys), rankings.ranked.sum(axis=1)
        every_row = best_first(rankings.items, keys)
        is_kept = lists_ranking >= (options.min_lists or 0)
        self.order = order = every_row[is_kept[every_row]]  # the table's rows in `rankings`
        table: dict[str, NDArray[Any]] = {
            "item": rankings.items[order],
            "rank": ranks_of(keys[order]),
            "score": consensus.score[order],
        }
        if consensus.p_value is not None:
            table["p_value"] = consensus.p_value[order]
            table["q_value"] = np.ones(len(order))  # its place; `_tested` knows all the tests
        table["lists"] = lists_ranking[order]
        if (evidence := rankings.signed_evidence) is not None:
            table["lists_up"] = (evidence > 0).sum(axis=1)[order]
            table["lists_down"] = (evidence < 0).sum(axis=1)[order]
        table |= {f"rank_{name}": ranks[order] for name, ranks in consensus.member_ranks.items()}
        self.table = table
        is_weighted = rankings.weights is not None and method.weights == "used"
        weights = list_weights(rankings) if is_weighted else None
        against = majorities(rankings, np.where(is_kept, keys, np.nan), weights)
        self.notes = (*counting, *findings.notes(rankings, options, len(every_row) - len(order)))
        self.warnings = (
            *findings.ignored_options(rankings, options),
            *findings.warnings(rankings, options, consensus, table, order),
            *majority_warnings(rankings, against, is_weighted),
        )
        self.background: Background | None = None


class AggregateResult(Result):
    may_be_empty = _OF_BACKGROUND

    ranked: Ranked
    specific: SpecificItems | None

    def check_numbers(self) -> None:
        """An item that no list assessed may lack any number."""
        assessed = self.ranked.rankings.assessed[self.ranked.order].any(axis=1)
        self._check(rows_of(self.columns, assessed), "")
        self._check(self.summary, "summary.")


def run(data: Data, options: AggregateOptions, inputs: Inputs, replicator: Replicator) -> Result:
    rankings, others = inputs.rankings(data, options), inputs.background(options)
    ranked = Ranked(rankings, options, replicator)
    if others:
        ranked.background = Background(rankings, others, replicator, _DRAWS)
    return _tested([ranked])


def pooled(results: list[AggregateResult]) -> list[AggregateResult]:
    up, down = (one.ranked for one in results)
    return [_tested([up, down]), _tested([down, up])]


def export_scores(table: Table, options: AggregateOptions) -> Floats:
    """A probability becomes −log10, and a rank its distance above the mean of them all."""
    scores: Floats = table.get("p_value", table["score"])
    scale = METHODS[options.method].scale
    if scale == "probability":
        return -np.log10(scores)
    return scores if scale == "sum" else np.nanmean(scores) - scores


def _tested(family: list[Ranked]) -> AggregateResult:
    """The result of the family's first, with q-values that hold over them all."""
    ranked, others, specific = family[0], {}, None
    rankings, order, consensus = ranked.rankings, ranked.order, ranked.consensus
    table, notes, warnings = dict(ranked.table), ranked.notes, ranked.warnings
    summary = {"best": table["item"][0]}
    if consensus.distance is not None:
        summary["distance"] = consensus.distance
    if p_values := [p for one in family if (p := one.consensus.p_value) is not None]:
        tests = sum(one.rankings.total for one in family)
        table["q_value"] = q_values(np.concatenate(p_values), tests)[order]
        summary["discoveries"] = int((table["q_value"] <= findings.DISCOVERY_RATE).sum())
    finding = findings.finding(ranked.method, table, summary.get("discoveries"))
    if background := ranked.background:
        backgrounds = [one.background for one in family if one.background]
        table |= _background_columns(backgrounds, len(rankings.first), order)
        specific = SpecificItems.of(table, background.lists, fits=not background.misfits)
        summary, finding = summary | specific.summary, lines(finding, specific.sentence)
        notes += background.notes
        warnings += (*background.warnings, *findings.unnamed_items(table, background, order))
    if consensus.list_weights is not None:
        names, kinds = np.array([rankings.lists, rankings.categories or rankings.lists], object)
        others["lists"] = {"list": names, "category": kinds, "weight": consensus.list_weights}
    return AggregateResult(
        columns=table,
        others=others,
        summary=summary,
        finding=finding,
        notes=notes,
        warnings=warnings,
        ranked=ranked,
        specific=specific,
    )


def _background_columns(family: list[Background], items: int, order: Indices) -> Table:
    """Of the family's first. Empty for an item that it did not assess, or that only one list did."""
    background, every = family[0], np.concatenate([one.comparison.item_p_values for one in family])
    p = background.comparison.item_p_values
    q = q_values(every, int(np.isfinite(every).sum()))[: len(p)]
    by_row = np.full((len(_OF_BACKGROUND), items + 1), np.nan)  # the last is for items with no row
    by_row[:, background.rows] = background.comparison.usual_ranks, p, q
    return dict(zip(_OF_BACKGROUND, by_row[:, order], strict=True))


def _consensus(rankings: Rankings, options: AggregateOptions, replicator: Replicator) -> Consensus:
    method = METHODS[options.method]
    keywords = {name: getattr(options, name) for name in method.takes}
    if method.is_random:
        keywords["rng"] = replicator.generator("search")
    aggregator = resolve_name(f"ranktool.engine.aggregate.{method.function}")
    consensus: Consensus = aggregator(rankings, **keywords)
    return consensus
