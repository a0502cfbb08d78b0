"""The short answers at the top of the page. Every figure in them is an analysis's own."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ranktool.commands.aggregate.specific_items import specific_rows
from ranktool.commands.background import CAVEAT
from ranktool.commands.groups.known import LEVEL
from ranktool.commands.null.strength import size_in_words
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.source import Sources
from ranktool.messages.wording import counted, examples, quoted
from ranktool.result import Result

_NO_DEPTH = "No depth stands out."
_LEADERS = 3
_MOST_NAMED = 10  # of more lists, the first few names say nothing


@dataclass(frozen=True)
class Verdict:
    question: str
    answer: str
    reasons: list[str]
    analysis: str  # whose evidence it rests on


def verdicts(sources: Sources, parts: Parts) -> list[Verdict]:
    """A verdict for each of the four main questions, and for any further analysis that ran."""
    results = parts.results
    agree = results["null"].summary["significant_any"] if "null" in results else None

    def verdict(question: str, name: str, answer: Callable[[Result], list[str]]) -> Verdict:
        if name in results:
            short, *reasons = answer(results[name])
            return Verdict(question, short, reasons, name)
        why = parts.failures.get(name) or parts.left_out[name]
        return Verdict(question, "Not known.", [why], name)

    main = [
        verdict(
            "Do the lists agree more than chance?", "null", lambda null: _agreement(null, parts)
        ),
        verdict("How far down?", "changepoint", lambda found: _depth(found, agree, sources)),
        verdict(
            "What is the consensus, and how sure is it?",
            "bootstrap",
            lambda found: _consensus(found, agree, parts),
        ),
        verdict(
            "Is any list odd, or a copy?", "signal", lambda signal: _odd_lists(signal, sources)
        ),
    ]
    if sources.background:
        question = "Do they agree more than unrelated lists?"
        main.insert(1, verdict(question, "null", lambda null: _beyond_background(null, parts)))
    further = {
        "groups": ("Do the groups rank differently?", known_groups)
        if sources.rankings.groups
        else ("Do the lists fall into camps?", _camps),
        "contrast": ("Which items really differ?", differences),
    }
    return main + [
        verdict(question, name, answer)
        for name, (question, answer) in further.items()
        if name not in parts.left_out or (name == "groups" and sources.rankings.groups)
    ]


def _graded(summary: Mapping[str, Any]) -> str:
    """No "Yes" where unrelated lists would get it too."""
    if not summary["significant_any"]:
        return "There is no evidence that they do."
    grade, size = summary["strength_grade"], size_in_words(summary)
    if summary.get("significant_background") is False:
        return f"{grade.capitalize()}ly, but unrelated lists could agree as much: {size}."
    return f"Only slightly: {size}." if grade == "slight" else f"Yes, {grade}ly: {size}."


def _beyond_background(null: Result, parts: Parts) -> list[str]:
    summary, aggregate = null.summary, parts.results.get("aggregate")
    if not summary["significant_background"]:
        answer = "There is no evidence that they do"
    else:
        answer = "Perhaps" if summary["background_in_doubt"] else "Yes"
    reasons = [f"They were set against a background of {summary['background_lists']:,} lists."]
    if aggregate:
        items = aggregate.columns["item"][specific_rows(aggregate.columns)]
        named = f"{counted(len(items), 'item')} stood higher than usual: {examples(items)}."
        reasons.append(named if len(items) else "No single item stood higher than usual.")
    reasons += [CAVEAT] * summary["background_in_doubt"]
    return [f"{answer} (p = {summary['p_background']:.3g}).", *reasons]


def _agreement(null: Result, parts: Parts) -> list[str]:
    summary = null.summary
    answer = _graded(summary)
    maps = parts.results["overlap"].summary.get("map") if "overlap" in parts.results else None
    if maps and maps["discordant_pairs"]:
        pairs = counted(maps["discordant_pairs"], "pair")
        return [
            answer,
            null.finding,
            f"In {pairs} of lists, many items move in opposite directions.",
        ]
    return [answer, null.finding]


def _depth(changepoint: Result, agree: bool | None, sources: Sources) -> list[str]:
    """By the false discovery rate; or by the null, for lists made from one data set."""
    fdr, by_null = changepoint.summary["fdr"], changepoint.summary["null"]
    if agree is False:
        return ["No depth can be given, as no agreement was shown."]
    if sources.is_raw:
        has_depth = by_null["items"] and not math.isnan(by_null["depth"])
        answer = f"{_extent(by_null)}, they agree more than chance." if has_depth else _NO_DEPTH
        return [answer, changepoint.finding, *filter(None, [sources.depth_caveat])]
    if fdr["items"]:
        answer = f"{_extent(fdr)}, at a false discovery rate of {fdr['rate']:g}."
    elif fdr["items_one_by_one"]:
        singly = counted(fdr["items_one_by_one"], "item")
        answer = f"No depth is reproducible as a whole, only {singly} here and there."
    else:
        answer = _NO_DEPTH
    reason = (
        "Each item is judged by the lists that had not yet placed it, so the agreement at the top "
        "earns nothing for the depths below. The lists must be independent."
    )
    return [answer, reason, *filter(None, [sources.depth_caveat])]


def _extent(rule: Mapping[str, Any]) -> str:
    items = counted(rule["items"], "item")
    if rule["fails"]:
        return f"Down to depth {rule['depth'] - 1:,.0f} ({items})"
    return f"Throughout, to depth {rule['depth']:,.0f} ({items})"


def _consensus(bootstrap: Result, agree: bool | None, parts: Parts) -> list[str]:
    table, summary = bootstrap.columns, bootstrap.summary
    first, *next_ones = map(quoted, table["item"][:_LEADERS])
    if (tied := table["item"][table["rank"] == table["rank"][0]]).size > 1:
        answer = f"{examples(tied)} tie for first place."
    else:
        leads = "is clearly first" if summary["clear_lead"] else "is first, but not surely"
        answer = f"{first} {leads}; then {' and '.join(next_ones)}."
    lower, upper = table["rank_lower"][0], table["rank_upper"][0]
    reasons = [
        f"{bootstrap.finding} The 95% interval for the rank of {first} is {lower:,.0f} to {upper:,.0f}."
    ]
    groups = parts.results["groups"].summary if "groups" in parts.results else {"groups": 1}
    if groups.get("significant", groups["groups"] > 1):
        reasons.append("The lists fall into camps, so this is a compromise between them.")
    if agree is False:
        answer += " This may be pure chance."
    return [answer, *reasons]


def _odd_lists(signal: Result, sources: Sources) -> list[str]:
    if len(sources.rankings.lists) == 2:
        return ["Two lists are too few to tell.", "Where they differ, either may be the odd one."]
    oddities = list(_oddities(signal.summary))
    answer = f"Yes: {'; '.join(oddities)}." if oddities else "None was found."
    return [answer, *_influence(signal.summary)]


def _oddities(summary: Mapping[str, Any]) -> Iterator[str]:
    contrary = summary["contrary_lists"]
    poor = sorted(set(summary["poor_lists"]) - set(contrary))
    sharing = {name for names in summary["shared_votes"] for name in names}
    related = sorted(sharing - {*summary["copies"], *summary["copies"].values()})
    for names, of_one, of_several in (
        (list(summary["copies"]), "is a near-copy", "are near-copies"),
        (contrary, "runs against the consensus", "run against the consensus"),
        (poor, "looks poor", "look poor"),
        (summary["dominant_lists"], "carries the consensus", "carry the consensus"),
        (related, "shares a vote with a related list", "share votes with related lists"),
    ):
        if names:
            who = examples(names) if len(names) <= _MOST_NAMED else counted(len(names), "list")
            yield f"{who} {of_one if len(names) == 1 else of_several}"


def _influence(summary: Mapping[str, Any]) -> Iterator[str]:
    yield (
        "In the consensus, a noisy list gets less weight, and lists that repeat each other share "
        "a vote. A mild fault can go unseen, above all with few lists."
    )
    if decisive := summary.get("decisive_lists"):
        any_of = "any one of " if len(decisive) > 1 else ""
        yield f"Another item would come first without {any_of}{examples(decisive)}."
    elif "decisive_lists" in summary:
        yield "No single list decides which item comes first."


def _camps(groups: Result) -> list[str]:
    count = groups.summary["groups"]
    return ["None was found." if count == 1 else f"Yes, into {count}.", groups.finding]


def known_groups(groups: Result) -> list[str]:
    summary = groups.summary
    answer = "Yes" if summary["significant"] else "There is no evidence that they do"
    answer = "The lists are too few to tell" if summary["smallest_p_value"] > LEVEL else answer
    return [f"{answer} (p = {summary['p_value']:.3g}).", groups.finding]


def differences(contrast: Result) -> list[str]:
    differing, pairs = contrast.summary["pairs_differing"], contrast.summary["pairs"]
    answer = (
        f"{differing:,} of {counted(pairs, 'pair')}." if differing else "No pair was told apart."
    )
    return [answer, contrast.finding]
