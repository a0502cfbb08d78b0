"""Where agreement ends, in words."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ranktool.answers.answer import Answer
from ranktool.commands.changepoint.options import ChangepointOptions
from ranktool.commands.changepoint.rules import RULES, SHORTLIST
from ranktool.engine.agreement.changepoint import FEWEST_LISTS_TO_RESAMPLE
from ranktool.engine.agreement.hall_schimek import HallSchimek
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, lines
from ranktool.rankings import Rankings

_FOR_THE_TEST = {"permutations", "level", "measure", "fills"}  # without which there is no shortlist
_OTHER_RULES = (
    "The other rules measure something else, with no error rate: how far apart the lists rank each "
    "item. An item can belong on the shortlist though its ranks lie far apart."
)


def ignored_options(options: ChangepointOptions) -> list[str]:
    optional = {name for rule in RULES.values() for name in rule.uses}
    used = (RULES[name].uses if name in RULES else _FOR_THE_TEST for name in options.rules)
    return options.ignored(optional.difference(*used), by=as_typed(rule=options.rules))


def finding(
    summary: Mapping[str, Any], answers: Sequence[Answer], options: ChangepointOptions
) -> str:
    """The `answers`, which have error rates, and then the rules that read the curve."""
    said = [answer.finding for answer in answers]
    by_rules = [_by_rule(rule, summary[rule]) for rule in options.rules if rule in RULES]
    if summary.get("shown_by") == "shared_pairs" and by_rules:
        by_rules.append(
            "Items top only some of the lists, so the agreement curve stays near chance."
        )
    if options.rule or SHORTLIST not in options.rules:
        return lines(*said, *by_rules)
    return lines(*said, _OTHER_RULES, *(f"  {line}" for line in by_rules))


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


def notes(
    rankings: Rankings, pairwise: HallSchimek | None, options: ChangepointOptions
) -> list[str]:
    found = []
    if pairwise:
        found.append(
            f"hall-schimek used {as_typed(distance=pairwise.distance, window=pairwise.window)}."
        )
    if len(rankings.lists) < FEWEST_LISTS_TO_RESAMPLE and options.rules != (SHORTLIST,):
        found.append(f"The depths have no intervals: those need {FEWEST_LISTS_TO_RESAMPLE} lists.")
    return found
