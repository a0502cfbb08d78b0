"""One consensus, by the chosen method."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.random import Generator

from ranktool.commands.aggregate.options import AggregateOptions
from ranktool.engine.aggregate import closest, markov, order_statistics
from ranktool.engine.aggregate.borda import borda
from ranktool.engine.canonical import canonical_order
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.errors import InputError
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, best_first
from ranktool.wording import counted, examples

_TESTS = ("rra", "stuart", "rank-product")
_CHAINS = ("mc1", "mc2", "mc3")
_MOST_ITEMS = {
    **dict.fromkeys(_CHAINS, markov.MOST_ITEMS),
    "cemc": closest.MOST_SEARCHED,
    "footrule": closest.MOST_ASSIGNED,
}
_MOST_RECURSION, _MOST_RECURSED_LISTS = 2e11, 1000
_CELLS_A_BLOCK = 1 << 16
_DISCOVERY_RATE, _UNEVEN = 0.05, 2


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AggregateResult(Result):
    may_be_empty = ("score", "rank", "p_value", "q_value")

    rankings: Rankings
    order: Indices  # the rows of `rankings`, best first


@dataclass(frozen=True)
class _Scored:
    score: Floats
    keys: Floats  # the lowest is the best
    p_value: Floats | None = None
    summary: dict[str, float] = field(default_factory=dict)


def aggregate(
    rankings: Rankings, options: AggregateOptions, replicator: Replicator
) -> AggregateResult:
    _check(rankings, options)
    if options.method in _TESTS:
        scored = _tested(rankings, options)
    elif options.method in _MOST_ITEMS:
        scored = _searched(rankings, options, replicator.generator("search"))
    else:
        means = borda(rankings, options.method, options.unlisted)
        scored = _Scored(means, means)
    keys = without_noise(scored.keys)
    columns = {"item": rankings.items, "rank": ranks_of(keys), "score": scored.score}
    order = best_first(rankings.items, keys)
    summary = {"best": rankings.items[order[0]], **scored.summary}
    finding = (
        f"By '{options.method}', the consensus starts with {examples(rankings.items[order[:3]])}."
    )
    if scored.p_value is not None:
        q = order_statistics.q_values(scored.p_value, rankings.total)
        columns |= {"p_value": scored.p_value, "q_value": q}
        summary["discoveries"] = found = int((q <= _DISCOVERY_RATE).sum())
        finding += (
            f" At a false discovery rate of 5%, {counted(found, 'item')} ranked higher than chance."
        )
    return AggregateResult(
        columns={name: each[order] for name, each in columns.items()},
        summary=summary,
        finding=finding,
        warnings=_warnings(rankings, options),
        rankings=rankings,
        order=order,
    )


def _check(rankings: Rankings, options: AggregateOptions) -> None:
    method, items, lists = options.method, len(rankings.items), len(rankings.lists)
    if rankings.weights is not None and method in (*_TESTS, "mc1"):
        raise InputError(f"--method {method} takes no weights. Leave them out, or use mean or mc3.")
    if method in _TESTS and not rankings.total_known:
        raise InputError(
            f"--method {method} needs --total N on lists that are cut short: the number of items "
            "that could have been listed changes its scores a thousandfold."
        )
    if items > (most := _MOST_ITEMS.get(method, items)):
        raise InputError(
            f"--method {method} is too costly for {items:,} items; it takes at most {most:,}. Use "
            f"{'footrule, ' if items <= closest.MOST_ASSIGNED else ''}mean or rra, or give it shorter lists."
        )
    if options.top_cutoff and not rankings.is_complete:
        raise InputError("--top-cutoff needs every item assessed. Pass --missing below or drop.")
    is_cubic = options.exact or options.top_cutoff or method == "stuart"
    if is_cubic and (items * lists**3 > _MOST_RECURSION or lists > _MOST_RECURSED_LISTS):
        raise InputError(
            f"--method {method} is too costly, as asked, for {lists:,} lists of {items:,} items. "
            "Use --method rra with no further option, or rank-product."
        )


def _tested(rankings: Rankings, options: AggregateOptions) -> _Scored:
    tests: dict[str, Callable[[Floats], Floats]] = {
        "rra": order_statistics.log_exact_p if options.exact else order_statistics.log_bounded_p,
        "stuart": order_statistics.log_stuart,
        "rank-product": order_statistics.log_rank_product_p,
    }
    if options.top_cutoff:
        visible = rankings.listed / rankings.total
        tests["rra"] = partial(order_statistics.log_bounded_p_of_tops, visible=visible)
    logs = _by_item(rankings, tests[options.method])
    chances = np.maximum(np.exp(logs), np.finfo(float).tiny)  # no p-value is 0
    keys = 1 - logs  # away from 0, so that rounding treats all alike
    if options.method == "rank-product":
        return _Scored(np.exp(_by_item(rankings, lambda r: np.log(r).mean(axis=0))), -keys, chances)
    return _Scored(chances, -keys, chances if options.method == "rra" else None)


def _by_item(rankings: Rankings, statistic: Callable[[Floats], Floats]) -> Floats:
    """Apply it to the sorted normalised ranks, over the lists that assessed each item."""
    lists, counts = len(rankings.lists), rankings.assessed.sum(axis=1)
    values = np.full(len(counts), np.nan)
    step = max(1024, _CELLS_A_BLOCK // lists)
    for m in np.flatnonzero(np.bincount(counts)[1:]) + 1:
        every = np.flatnonzero(counts == m)
        for rows in np.split(every, range(step, len(every), step)):
            r = np.sort(rankings.last[rows] / rankings.extent)[:, lists - m :]  # a gap is 0
            values[rows] = statistic(np.ascontiguousarray(r.T))
    return values


def _searched(rankings: Rankings, options: AggregateOptions, rng: Generator) -> _Scored:
    rows, columns = canonical_order(rankings, with_values=rankings.weights is not None)
    data, back = rankings.take(items=rows, lists=columns), np.argsort(rows)
    if options.method in _CHAINS:
        chances = markov.stationary(data, options.method)[back]
        return _Scored(chances, -chances)
    is_pairwise = options.method == "cemc" and options.distance == "kendall"
    costs = (
        closest.kendall_costs(data)
        if is_pairwise
        else closest.footrule_costs(data, options.unlisted)
    )
    if options.method == "cemc":
        positions, distance = closest.cross_entropy(costs, is_pairwise, rng)
    else:
        positions, distance = closest.assignment(costs)
    places = (positions[back] + 1).astype(float)
    return _Scored(places, places, summary={"distance": distance})


def _warnings(rankings: Rankings, options: AggregateOptions) -> tuple[str, ...]:
    warnings = []
    if len(unobserved := sorted(rankings.items[~rankings.assessed.any(axis=1)])):
        warnings.append(f"No list assessed {examples(unobserved)}, so that rank means nothing.")
    is_borda = options.method not in (*_TESTS, *_MOST_ITEMS)
    if is_borda and rankings.extent.max() >= _UNEVEN * rankings.extent.min():
        warnings.append(
            f"The lists assessed from {rankings.extent.min():,} to {rankings.extent.max():,} "
            "items, and Borda favours the items of short lists. 'ranktool signal' does not."
        )
    return tuple(warnings)
