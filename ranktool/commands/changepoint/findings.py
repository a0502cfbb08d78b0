"""Where agreement ends, in words."""

import math
from collections.abc import Mapping
from typing import Any

from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.changepoint.rules import DEFAULT_RULES, RULES
from ranktool.commands.changepoint.single_items import FEWEST_ITEMS_TO_SCREEN
from ranktool.commands.null.run import NullResult
from ranktool.engine.agreement.changepoint import FEWEST_LISTS_TO_RESAMPLE
from ranktool.engine.agreement.hall_schimek import HallSchimek
from ranktool.messages.remark import Remark
from ranktool.messages.spelling import as_called, as_typed, in_shell
from ranktool.messages.wording import counted, lines, quoted
from ranktool.rankings import Rankings


def ignored_options(options: ChangepointOptions) -> list[str]:
    optional = {name for rule in RULES.values() for name in rule.uses}
    unused = optional.difference(*(RULES[name].uses for name in options.rules))
    return options.ignored(unused, by=as_typed(rule=options.rules))


def finding(summary: Mapping[str, Any], total: int, options: ChangepointOptions) -> str:
    """First the rules that were asked for, or else the depth with an error rate."""
    is_fdr_asked = "fdr" in options.rules or options.given({"fdr"})
    has_fdr = is_fdr_asked or (not options.rule and options.outcome is None)
    unasked = DEFAULT_RULES if has_fdr and not options.rule else ()
    sentences = [
        _by_rule(rule, summary[rule]) for rule in options.rules if rule not in ("fdr", *unasked)
    ]
    if has_fdr:
        sentences.append(_by_fdr(summary["fdr"], options.ends))
        may_agree = summary.get("shown_by", "untested")
        if may_agree and not summary["fdr"]["items"] and total >= FEWEST_ITEMS_TO_SCREEN:
            rra = as_called("aggregate", method="rra")
            sentences.append(f"{rra} also counts an item's best rank, and may find more.")
    if summary.get("shown_by") == "shared_pairs":
        sentences.append(
            f"The lists agree in part (p = {summary['p_any']:.3g}): items top only some of them, "
            "so the agreement curve stays near chance."
        )
    if unasked:
        sentences.append("Two rules in the table have no error rate, and ask other questions:")
    return lines(*sentences, *(f"  {_by_rule(rule, summary[rule])}" for rule in unasked))


def _by_rule(rule: str, verdict: Mapping[str, Any]) -> str:
    depth, known = verdict["depth"], RULES[rule]
    if math.isnan(depth):
        answer = f"nowhere, as {known.no_estimate.format(distance=as_typed('distance'))}"
    elif not verdict["fails"]:
        answer = f"at no depth up to {depth:,.0f}{known.caveat}"
    elif not verdict["items"] and depth == 1:
        answer = f"at once, as {known.at_once}"
    else:
        k = f" (k = {depth - 1:,.0f})" if rule == "hall-schimek" else ""
        answer = f"at depth {depth:,.0f}{k}, after {counted(verdict['items'], 'item')}"
    return f"{known.question} ({rule})? {answer[0].upper()}{answer[1:]}."


def _by_fdr(verdict: Mapping[str, Any], ends: str) -> str:
    terms = f"at a false discovery rate of {verdict['rate']:g}, if the lists are independent"
    items, singly = verdict["items"], verdict["items_one_by_one"]
    if math.isnan(verdict["depth"]):
        return _by_rule("fdr", verdict)
    if items:
        last = verdict["depth"] - verdict["fails"]
        extent = "down to" if verdict["fails"] else "throughout, to"
        subject = "The top is" if ends == "top" else "The two ends together are"
        answer = f"{subject} reproducible {extent} depth {last:,.0f} ({counted(items, 'item')}), {terms}."
    elif singly:
        answer = f"Too few of the top items recur, so no depth is reproducible as a whole, {terms}."
    else:
        return f"No common top is shown: no depth is reproducible, nor any single item, {terms}."
    if singly <= items:
        return answer
    table = "--out saves their p-values" if in_shell() else 'see tables["p_values"]'
    leaders = ", ".join(map(quoted, verdict["best_items"]))
    return lines(
        answer,
        f"Taken one by one, {counted(singly, 'item')} {'is' if singly == 1 else 'are'} "
        f"reproducible{':' if singly == len(verdict['best_items']) else ', led by'} {leaders} "
        f"({table}).",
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
        fact = (
            f"The lists agree no better than chance (p = {null.summary['p_any']:.3g}), so any "
            "depth found means nothing."
        )
        found += [Remark(fact, topic="chance"), *null.warnings]
    if options.outcome is not None and ("fdr" in options.rules or options.given({"fdr"})):
        found.append(
            "These lists come from the same data, so they are not independent, and the false "
            f"discovery rate does not hold for them. {as_called('null')} with "
            f"{as_typed('outcome')} allows for that."
        )
    return found
