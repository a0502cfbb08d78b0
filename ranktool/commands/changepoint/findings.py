"""Where agreement ends, in words."""

import math
from collections.abc import Mapping
from typing import Any

from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.changepoint.rules import RULES
from ranktool.commands.changepoint.single_items import FEWEST_ITEMS_TO_SCREEN
from ranktool.commands.null.run import NullResult
from ranktool.engine.agreement.changepoint import FEWEST_LISTS_TO_RESAMPLE
from ranktool.engine.agreement.hall_schimek import HallSchimek
from ranktool.messages.spelling import as_called, as_typed, in_shell
from ranktool.messages.wording import counted, quoted
from ranktool.rankings import Rankings


def ignored_options(options: ChangepointOptions) -> list[str]:
    optional = {name for rule in RULES.values() for name in rule.uses}
    unused = optional.difference(*(RULES[name].uses for name in options.rules))
    return options.ignored(unused, by=as_typed(rule=options.rules))


def finding(summary: Mapping[str, Any], total: int, options: ChangepointOptions) -> str:
    sentences = [_by_rule(rule, summary[rule]) for rule in options.rules if rule != "fdr"]
    if summary.get("shown_by") == "shared_pairs":
        partial = (
            f"The lists agree in part (p = {summary['p_any']:.3g}): items top only some of them, "
            "so the agreement curve stays near chance."
        )
        sentences.insert(0, partial)
    is_asked = "fdr" in options.rules or options.given({"fdr"})
    if is_asked or (not options.rule and options.outcome is None):
        sentences.append(_by_fdr(summary["fdr"], options.ends))
        may_agree = summary.get("shown_by", "untested")
        if may_agree and not summary["fdr"]["items"] and total >= FEWEST_ITEMS_TO_SCREEN:
            rra = as_called("aggregate", method="rra")
            sentences.append(f"{rra} also counts an item's best rank, and may find more.")
    return " ".join(sentences)


def _by_rule(rule: str, verdict: Mapping[str, Any]) -> str:
    depth = verdict["depth"]
    if math.isnan(depth):
        cause = RULES[rule].no_estimate.format(distance=as_typed("distance"))
        return f"By '{rule}', there is no change point: {cause}."
    if not verdict["fails"]:
        return f"By '{rule}', no depth up to {depth:,.0f} fails: {RULES[rule].never}."
    if not verdict["items"] and depth == 1:
        return f"By '{rule}', no depth passes: {RULES[rule].at_once}."
    k = f" (k = {depth - 1:,.0f})" if rule == "hall-schimek" else ""
    items = counted(verdict["items"], "item")
    return f"By '{rule}', agreement fails at depth {depth:,.0f}{k}, after {items}."


def _by_fdr(verdict: Mapping[str, Any], ends: str) -> str:
    opening = f"At a false discovery rate of {verdict['rate']:g}, if the lists are independent,"
    items, singly = verdict["items"], verdict["items_one_by_one"]
    if math.isnan(verdict["depth"]):
        return f"By 'fdr', there is no change point: {RULES['fdr'].no_estimate}."
    if items:
        last = verdict["depth"] - verdict["fails"]
        extent = "down to" if verdict["fails"] else "throughout, to"
        subject = "the top is" if ends == "top" else "the two ends together are"
        sentence = (
            f"{opening} {subject} reproducible {extent} depth {last:,.0f} "
            f"({counted(items, 'item')})."
        )
    elif singly:
        sentence = f"{opening} no depth is reproducible as a whole: too few of its items recur."
    else:
        return f"{opening} no common top is shown: no depth is reproducible, nor any single item."
    if singly <= items:
        return sentence
    table = "--out saves their p-values" if in_shell() else 'see tables["p_values"]'
    leaders = ", ".join(map(quoted, verdict["best_items"]))
    return (
        f"{sentence} Taken one by one, {counted(singly, 'item')} {'is' if singly == 1 else 'are'} "
        f"reproducible{':' if singly == len(verdict['best_items']) else ', led by'} {leaders} "
        f"({table})."
    )


def notes(
    rankings: Rankings, pairwise: HallSchimek | None, options: ChangepointOptions
) -> list[str]:
    found = []
    if pairwise:
        found.append(
            f"hall-schimek used {as_typed(distance=pairwise.distance, window=pairwise.window)}."
        )
    if len(rankings.lists) < FEWEST_LISTS_TO_RESAMPLE and options.rules != ("fdr",):
        found.append(f"The depths have no intervals: those need {FEWEST_LISTS_TO_RESAMPLE} lists.")
    return found


def warnings(null: NullResult | None, options: ChangepointOptions) -> list[str]:
    found = []
    if null and not (null.summary["significant"] or null.summary["significant_any"]):
        found += [
            f"The lists agree no better than chance (p = {null.summary['p_any']:.3g}), so any "
            "depth found means nothing.",
            *null.warnings,
        ]
    if options.outcome is not None and ("fdr" in options.rules or options.given({"fdr"})):
        found.append(
            "These lists come from the same data, so they are not independent, and the false "
            f"discovery rate does not hold for them. {as_called('null')} with "
            f"{as_typed('outcome')} allows for that."
        )
    return found
