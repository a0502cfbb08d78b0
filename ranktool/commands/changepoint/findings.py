"""Where agreement ends, in words."""

import math

from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.changepoint.rules import RULES
from ranktool.commands.null.run import NullResult
from ranktool.engine.agreement.changepoint import FEWEST_LISTS_TO_RESAMPLE, ChangePoint
from ranktool.engine.agreement.hall_schimek import HallSchimek
from ranktool.rankings import Floats, Rankings
from ranktool.spelling import as_typed
from ranktool.wording import counted


def ignored_options(options: ChangepointOptions) -> list[str]:
    optional = {name for rule in RULES.values() for name in rule.uses}
    unused = optional.difference(*(RULES[name].uses for name in options.rules))
    return options.ignored(unused, by=as_typed(rule=options.rules))


def finding(rule: str, point: ChangePoint, entries: Floats) -> str:
    if point.failure is None:
        return f"By '{rule}', no depth up to {point.last:,} fails: {RULES[rule].never}."
    if math.isnan(point.failure):
        return (
            f"By '{rule}', no pair of lists agrees at the top; a larger {as_typed('distance')} "
            "may find one."
        )
    k = f" (k = {point.failure - 1:,.0f})" if point.pairwise else ""
    items = counted(point.selected(entries), "item")
    return f"By '{rule}', agreement fails at depth {point.failure:,.0f}{k}, after {items}."


def notes(rankings: Rankings, pairwise: HallSchimek | None) -> list[str]:
    found = []
    if pairwise:
        found.append(
            f"hall-schimek used {as_typed(distance=pairwise.distance, window=pairwise.window)}."
        )
    if len(rankings.lists) < FEWEST_LISTS_TO_RESAMPLE:
        found.append(f"The depths have no intervals: those need {FEWEST_LISTS_TO_RESAMPLE} lists.")
    return found


def chance_warnings(null: NullResult | None, options: ChangepointOptions) -> tuple[str, ...]:
    if null is None or null.summary["significant"]:
        return ()
    return (
        f"The lists agree no better than chance (p = {null.summary['p_global']:.3g}), so "
        f"{'the largest jump' if 'jump' in options.rules else 'the depth found'} means nothing.",
        *null.warnings,
    )
