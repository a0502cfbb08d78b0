"""Where agreement ends, by each rule. Section 3.2 of the paper."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.random import Generator

from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.engine.agreement import rules
from ranktool.engine.agreement.definition import Definition, mean_or_none
from ranktool.engine.agreement.hall_schimek import HallSchimek, hall_schimek
from ranktool.engine.agreement.items import entry_depths
from ranktool.engine.agreement.null import NullResult, Recipe, recipe_for
from ranktool.engine.agreement.sra import observed_curve
from ranktool.engine.canonical import canonical, canonical_order
from ranktool.engine.depth import chosen_depth
from ranktool.engine.percentiles import percentile_interval
from ranktool.rankings import Floats, Indices, Rankings
from ranktool.replicates import Replicator
from ranktool.result import Result, Table, best_first
from ranktool.wording import counted

FEWEST_LISTS_TO_RESAMPLE = 5

_NEVER = {
    "jump": "the curve never rises",
    "null": "the curve never crosses into the band of chance",
    "threshold": "the curve never reaches the threshold",
    "hall-schimek": "a pair of lists agrees throughout",
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ChangepointResult(Result):
    may_be_empty = ("*", "items.*", "pairs.*", "summary.*")

    rankings: Rankings
    definition: Definition
    sra: Floats
    entries: Floats
    null: NullResult | None
    pairwise: HallSchimek | None
    threshold: float | None

    def side_tables(self) -> Mapping[str, Table]:
        order = best_first(self.rankings.items, self.entries)
        counts = self.columns["items"]
        rows = np.concatenate([order[:count] for count in counts])
        items = {
            "rule": np.repeat(self.columns["rule"], counts),
            "item": self.rankings.items[rows],
            "entry_depth": self.entries[rows],
        }
        return {"items": items, **(self.pairwise.tables(self.rankings) if self.pairwise else {})}


@dataclass
class _Row:
    rule: str
    failure: float | None  # the first depth that fails; None if none does, NaN for no estimate
    last: int
    resampled: list[float] = field(default_factory=list)

    def depth_of(self, failure: float | None) -> float:
        return self.last if failure is None else failure

    def resample(self, failures: Iterable[float | None]) -> None:
        self.resampled = [self.depth_of(each) for each in failures]

    def selected(self, entries: Floats) -> int:
        return int((entries < (self.last + 1 if self.failure is None else self.failure)).sum())


def changepoint(
    rankings: Rankings,
    options: ChangepointOptions,
    replicator: Replicator,
    run_null: Callable[[], NullResult],
) -> ChangepointResult:
    depth, notes = chosen_depth(rankings, options.depth)
    definition = Definition(options.measure, options.epsilon, depth)
    sra = observed_curve(rankings, definition, options.fills, replicator)[0].sra
    null = run_null() if {"jump", "null"} & {*options.rules} else None
    rows = _curve_rows(rankings, sra, null, options, replicator)
    pairwise = None
    resolved: dict[str, object] = {"depth": depth, "rule": options.rules}
    if "hall-schimek" in options.rules:
        rng = replicator.generator("hall-schimek")
        pairwise = hall_schimek(rankings, options.distance, options.window, rng)
        rows["hall-schimek"] = _pairwise_row(rankings, pairwise, options.resamples, rng)
        resolved |= {"distance": pairwise.distance, "window": pairwise.window}
        notes.append(f"hall-schimek: --distance {pairwise.distance}, --window {pairwise.window}.")
    if len(rankings.lists) < FEWEST_LISTS_TO_RESAMPLE:
        notes.append(f"The depths have no intervals: those need {FEWEST_LISTS_TO_RESAMPLE} lists.")
    chosen = [rows[rule] for rule in options.rules]
    entries = entry_depths(rankings, definition)
    bounds = np.array([_interval(row, options.level) for row in chosen])
    return ChangepointResult(
        columns={
            "rule": np.array(options.rules, object),
            "depth": np.array([row.depth_of(row.failure) for row in chosen], float),
            "items": np.array([row.selected(entries) for row in chosen]),
            "depth_lower": bounds[:, 0],
            "depth_upper": bounds[:, 1],
        },
        summary=_summary(chosen, entries, null, pairwise),
        finding=" ".join(_finding(row, entries) for row in chosen),
        notes=(*notes, *(null.notes if null else ())),
        warnings=_warnings(null, options),
        resolved=resolved,
        rankings=rankings,
        definition=definition,
        sra=sra,
        entries=entries,
        null=null,
        pairwise=pairwise,
        threshold=options.threshold,
    )


def _curve_rows(
    rankings: Rankings,
    sra: Floats,
    null: NullResult | None,
    options: ChangepointOptions,
    replicator: Replicator,
) -> dict[str, _Row]:
    if options.rules == ("hall-schimek",):
        return {}
    recipe = recipe_for(rankings, options)[0]
    curves = np.empty((0, len(recipe.depths)))
    if len(rankings.lists) >= FEWEST_LISTS_TO_RESAMPLE:
        shared = canonical(rankings), recipe
        count = options.resamples
        curves = np.vstack(
            [*replicator.run(_resampled, shared, stream="resampled lists", count=count, batch=4)]
        )
    # A resample repeats some lists, and so agrees too well. Its scatter is free of that bias.
    scatter = curves - mean_or_none(np.nansum(curves, axis=0), (~np.isnan(curves)).sum(axis=0))
    depths, last = recipe.depths, len(sra)
    rows = {"jump": _Row("jump", rules.jump(np.arange(1, last + 1), sra), last)}
    rows["jump"].resample(rules.jump(depths, each) for each in curves)
    if (limit := options.threshold) is not None:
        rows["threshold"] = _Row(
            "threshold", rules.threshold(np.arange(1, last + 1), sra, limit), last
        )
        rows["threshold"].resample(
            rules.threshold(depths, each, limit) for each in [*curves, *(sra[depths - 1] + scatter)]
        )
    if null is not None:
        observed, lower = null.band.observed, null.band.lower
        rows["null"] = _Row("null", rules.crossing(depths, observed, lower), last)
        rows["null"].resample(rules.crossing(depths, each, lower) for each in observed + scatter)
    return rows


def _resampled(shared: tuple[Rankings, Recipe], rng: Generator, draws: range) -> Floats:
    rankings, recipe = shared
    lists = len(rankings.lists)
    return np.array(
        [recipe.curve(rankings.take(lists=rng.integers(lists, size=lists)), rng) for _ in draws]
    )


def _pairwise_row(
    rankings: Rankings, pairwise: HallSchimek, resamples: int, rng: Generator
) -> _Row:
    last = int(rankings.listed.max())

    def failure(lists: Indices | slice) -> float | None:
        k = pairwise.longest(lists)
        return None if k >= last else k + 1

    row = _Row("hall-schimek", failure(slice(None)), last)
    if len(rankings.lists) >= FEWEST_LISTS_TO_RESAMPLE:
        lists = canonical_order(rankings)[1]
        row.resample(failure(each) for each in rng.choice(lists, (resamples, len(lists))))
        # A resample can only lose pairs, so its shortfall is mirrored to give the upper end.
        row.resampled += [min(2 * row.depth_of(row.failure) - each, last) for each in row.resampled]
    return row


def _interval(row: _Row, level: float) -> tuple[float, float]:
    depth = row.depth_of(row.failure)
    if not row.resampled or math.isnan(depth):
        return math.nan, math.nan
    return percentile_interval(np.nan_to_num(row.resampled, nan=1), depth, level)


def _summary(
    rows: list[_Row], entries: Floats, null: NullResult | None, pairwise: HallSchimek | None
) -> dict[str, object]:
    summary: dict[str, object] = {
        row.rule: {
            "depth": row.depth_of(row.failure),
            "items": row.selected(entries),
            "fails": row.failure is not None,
        }
        for row in rows
    }
    if null:
        summary["p_global"] = null.band.p_global
    if pairwise:
        known = pairwise.lengths[~np.isnan(pairwise.lengths)]
        summary |= {"k": pairwise.longest(), "median_k": np.median(known) if len(known) else None}
    return summary


def _finding(row: _Row, entries: Floats) -> str:
    items = counted(row.selected(entries), "item")
    if row.failure is None:
        return f"By '{row.rule}', no depth up to {row.last:,} fails: {_NEVER[row.rule]}."
    if math.isnan(row.failure):
        return f"By '{row.rule}', no pair of lists agrees at the top; a larger --distance may find one."
    k = f" (k = {row.failure - 1:,.0f})" if row.rule == "hall-schimek" else ""
    return f"By '{row.rule}', agreement fails at depth {row.failure:,.0f}{k}, after {items}."


def _warnings(null: NullResult | None, options: ChangepointOptions) -> tuple[str, ...]:
    if null is None or null.summary["significant"]:
        return ()
    return (
        f"The lists agree no better than chance (p = {null.band.p_global:.3g}), so "
        f"{'the largest jump' if 'jump' in options.rules else 'the depth found'} means nothing.",
        *null.warnings,
    )
