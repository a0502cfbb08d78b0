"""Where agreement ends, in words; and the refusals and tables of the Hall–Schimek rule."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ranktool.answers.answer import Answer
from ranktool.commands.changepoint.options import RULES, SHORTLIST, ChangepointOptions
from ranktool.engine.agreement.changepoint import FEWEST_LISTS_TO_RESAMPLE
from ranktool.engine.agreement.hall_schimek import HallSchimek, default_window
from ranktool.errors import InputError
from ranktool.messages.spelling import as_typed
from ranktool.messages.wording import counted, lines
from ranktool.rankings import Rankings
from ranktool.result import Table

_FOR_THE_TEST = {"permutations", "level", "measure", "fills"}  # without which there is no shortlist
_OTHER_RULES = (
    "The other rules measure something else, with no error rate: how far apart the lists rank each "
    "item. An item can belong on the shortlist though its ranks lie far apart."
)
_MOST_LISTS = 300  # 90,000 ordered pairs, each scanned in Python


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
        answer = "at once, as the lists rank their very first items at different depths"
    else:
        k = f" (k = {depth - 1:,.0f})" if rule == "hall-schimek" else ""
        answer = f"at depth {depth:,.0f}{k}, after {counted(verdict['items'], 'item')}"
    return f"{known.question} ({rule})? {answer[0].upper()}{answer[1:]}."


def notes(lists: int, pairwise: HallSchimek | None, options: ChangepointOptions) -> Iterator[str]:
    if pairwise:
        yield f"hall-schimek used {as_typed(distance=pairwise.distance, window=pairwise.window)}."
    if lists < FEWEST_LISTS_TO_RESAMPLE and options.rules != (SHORTLIST,):
        yield f"The depths have no intervals: those need {FEWEST_LISTS_TO_RESAMPLE} lists."


def check_pairwise(rankings: Rankings, window: int | None) -> None:
    shortest, instead = int(rankings.listed.min()), as_typed(rule="jump")
    window = window or default_window(shortest)
    if len(rankings.lists) > _MOST_LISTS:
        raise InputError(
            f"hall-schimek compares every pair of lists, and takes at most {_MOST_LISTS} lists. "
            f"Use {instead}, or choose lists with {as_typed('columns')}."
        )
    if window >= shortest:
        raise InputError(
            f"hall-schimek needs lists longer than its window of {window}, but the shortest has "
            f"{shortest}. Lower {as_typed('window')} (at least 2), or use {instead}."
        )


def pairwise_summary(estimate: HallSchimek) -> dict[str, object]:
    known = estimate.lengths[~np.isnan(estimate.lengths)]
    return {"k": estimate.longest(), "median_k": np.median(known) if len(known) else None}


def pairwise_tables(estimate: HallSchimek, rankings: Rankings) -> dict[str, Table]:
    a, b = np.nonzero(~np.eye(len(estimate.lengths), dtype=bool))
    names, k = np.array(rankings.lists, object), estimate.lengths[a, b]
    status = np.select(
        [np.isnan(k), k == rankings.listed[a]], ["no estimate", "agrees throughout"], ""
    )
    return {
        "pairs": {"list_a": names[a], "list_b": names[b], "k": k, "status": status.astype(object)},
        "distances": {
            "distance": np.arange(len(estimate.disagreements)),
            "disagreements": estimate.disagreements,
        },
    }
