"""Each question with its one answer, the reasons, and why other methods say something else."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ranktool.answers.known_groups import LEVEL
from ranktool.commands.aggregate.findings import DISCOVERY_RATE
from ranktool.commands.report import headline
from ranktool.commands.report.judgement import Agreement, Background, Depth, Judgement
from ranktool.commands.report.parts import Parts
from ranktool.commands.report.source import Sources
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.result import Result

_MOST_NAMED = 10  # of more lists, the first few names say nothing
_MOST_PAIRS_NAMED = 6


@dataclass(frozen=True, kw_only=True)
class Verdict:
    topic: str  # a word, by which the page finds its pictures and links to it
    question: str
    answer: str
    reasons: Sequence[str] = ()
    other_methods: Sequence[str] = ()
    analyses: Sequence[str]  # that it rests on, the main one first


def verdicts(judged: Judgement, sources: Sources, parts: Parts) -> Iterator[Verdict]:
    """The four main questions always, and the others where their analysis fits."""
    results, is_known = parts.results, sources.rankings.groups is not None

    def asked(topic: str, question: str, analyses: list[str], words: Iterator[str]) -> Verdict:
        main = analyses[0]
        why_not = parts.failures.get(main) or parts.left_out.get(main, "")
        answer, *reasons = words if main in results else ("Not known.", why_not)
        others = _OTHER_METHODS[topic](judged, parts) if topic in _OTHER_METHODS else ()
        return Verdict(
            topic=topic,
            question=question,
            answer=answer,
            reasons=reasons,
            other_methods=list(others),
            analyses=analyses,
        )

    yield asked(
        "agreement",
        "Do the lists agree more than chance?",
        ["null", "overlap", "sra"],
        _agreement(judged.agreement, parts),
    )
    if sources.background:
        yield asked(
            "background",
            "Do they agree more than unrelated lists?",
            ["null", "aggregate"],
            _background(judged.agreement.background if judged.agreement else None),
        )
    yield asked("depth", "How far down?", ["changepoint"], _depth(judged, sources))
    yield asked(
        "consensus",
        "What is the consensus, and how sure is it?",
        ["bootstrap", "aggregate"],
        _consensus(judged, parts),
    )
    if "contrast" not in parts.left_out:
        yield asked("pairs", "Which items really differ?", ["contrast"], differences(parts))
    yield asked(
        "lists",
        "Is any list odd, or a copy?",
        ["signal", "compare"],
        _odd_lists(judged, sources, parts.summary_of("signal")),
    )
    if is_known:
        yield asked("groups", "Do the groups rank differently?", ["groups"], known_groups(parts))
    elif "groups" not in parts.left_out:
        yield asked("groups", "Do the lists fall into camps?", ["groups"], _camps(parts))


def _agreement(agreement: Agreement | None, parts: Parts) -> Iterator[str]:
    """No "Yes" where unrelated lists would get it too."""
    assert agreement is not None
    grade, size = agreement.grade, agreement.size
    if grade is None:
        yield "There is no evidence that they do."
    elif agreement.background and not agreement.background.is_beaten:
        yield f"{grade.capitalize()}ly, but unrelated lists could agree as much: {size}."
    else:
        yield f"Only slightly: {size}." if grade == "slight" else f"Yes, {grade}ly: {size}."
    yield from parts.results["null"].reasons
    maps = parts.summary_of("overlap").get("map")
    if maps and maps["discordant_pairs"]:
        pairs = counted(maps["discordant_pairs"], "pair")
        yield f"In {pairs} of lists, many items also move in opposite directions."


def _background(background: Background | None) -> Iterator[str]:
    assert background is not None
    if background.is_beaten:
        answer = "Perhaps" if background.is_in_doubt else "Yes"
    else:
        answer = "There is no evidence that they do"
    yield f"{answer} (p = {background.p_value:.3g})."
    yield f"They were set against a background of {background.lists:,} lists."
    if (items := background.specific_items) is not None:
        named = f"{counted(len(items), 'item')} stood higher than usual: {examples(items, 10)}."
        yield named if len(items) else "No single item stood higher than usual."


def _depth(judged: Judgement, sources: Sources) -> Iterator[str]:
    depth = judged.depth
    assert depth is not None
    if judged.may_be_chance:
        yield "No depth can be given, as no agreement was shown."
        return
    yield _extent(depth)
    if depth.rate is None:
        yield (
            "These lists come from the same data, so no false discovery rate holds for them. The "
            "depth is the last before their ranks are as far apart as with a shuffled outcome. "
            "Close agreement at the very top can carry that far down."
        )
    elif depth.depth:
        yield (
            "The shortlist is the items that the lists place within that depth, and is saved as "
            f"report_shortlist.tsv. On average at most {percent(depth.rate)} of such a shortlist is "
            "there by chance, if the lists are independent."
        )
        yield (
            "One list can put an item there; among many lists it takes several. The item is then "
            "judged by the other lists, so the agreement at the top earns nothing for the depths below. "
            "An item that is fairly high in many lists, but that high in none, can lead the consensus "
            "and still miss the shortlist."
        )
    else:
        yield (
            "The items that one list puts on top do not recur near the top of the others often "
            f"enough to keep chance items under {percent(depth.rate)}. With few or short lists, "
            "even real agreement can fall short of that."
        )
    if not depth.depth and depth.single_items:
        yield (
            f"Taken one by one, {counted(depth.single_items, 'item')} passed at that rate: see "
            "report_changepoint_p_values.tsv."
        )
    if sources.dropped:
        yield f"Depths are counted among the {sources.compared.total:,} items that every list has."


def _extent(depth: Depth) -> str:
    if not depth.depth:
        return "No depth stands out."
    reach = "Throughout, to" if depth.is_throughout else "Down to"
    extent = f"{reach} depth {depth.depth:,} ({counted(len(depth.entries), 'item')})"
    if depth.rate is None:
        return f"{extent}, they agree more than chance."
    return f"{extent}, at a false discovery rate of {percent(depth.rate)}."


def _other_depths(judged: Judgement, parts: Parts) -> Iterator[str]:
    if not judged.depth or judged.may_be_chance:
        return
    jump, band = (parts.summary_of("changepoint")[rule] for rule in ("jump", "null"))
    yield (
        "report_changepoint.tsv holds two rules of Ekstrøm et al. They have no error rate, and they "
        "ask other questions, so their figures are not the depth of this report."
    )
    if jump["fails"] and not math.isnan(jump["depth"]):
        yield (
            "One finds where the spread of the ranks rises most steeply, which here is at position "
            f"{jump['depth']:,.0f}. A single item on which the lists differ can cause that."
        )
    else:
        yield "One looks for a steep rise in the spread of the ranks, and finds none here."
    if judged.depth.rate is not None:
        where = f"at position {band['depth']:,.0f}" if band["fails"] else "nowhere"
        yield (
            "The other finds where the spread of all the items so far is first as wide as by chance, "
            f"which here is {where}. It carries the top's agreement a long way down, and it misses "
            "items that only some of the lists share."
        )


def _consensus(judged: Judgement, parts: Parts) -> Iterator[str]:
    assert judged.lead is not None
    table, signal = parts.results["bootstrap"].columns, parts.summary_of("signal")
    yield headline.lead(judged.lead) + f" But {headline.doubt(judged)}." * judged.may_be_chance
    lower, upper, first = table["rank_lower"][0], table["rank_upper"][0], quoted(table["item"][0])
    ranks = f"{lower:,.0f} to {upper:,.0f}" if lower < upper else f"{lower:,.0f} alone"
    yield (
        "The consensus is the hidden score that best explains all the lists; a noisy list gets "
        f"less weight. The 95% interval for the rank of {first} is {ranks}."
    )
    if decisive := signal.get("decisive_lists"):
        any_of = "any one of " if len(decisive) > 1 else ""
        yield f"Another item would come first without {any_of}{examples(decisive)}."
    elif "decisive_lists" in signal:
        yield "No single list decides which item comes first."
    if parts.summary_of("groups").get("significant") or (judged.camps or 1) > 1:
        yield "The lists fall into groups that differ, so this is a compromise between them."


def _other_orders(judged: Judgement, parts: Parts) -> Iterator[str]:
    if not (table := parts.tables.get("aggregate")):
        return
    first = examples(table["item"][:3])
    if "q_value" not in table:
        yield (
            f"report_aggregate.tsv is in the order of reciprocal rank fusion, which starts with {first}. "
            "It rewards high places, trusts all lists alike, and serves here only to test the items "
            "against the background."
        )
        return
    passing = table["item"][table["q_value"] <= DISCOVERY_RATE]
    shortlisted = len({*passing} & {*judged.shortlist["item"]})
    among = (
        f", {shortlisted:,} of them on the shortlist" if len(passing) and judged.last_depth else ""
    )
    yield (
        f"Robust rank aggregation (report_aggregate.tsv) tests each item by itself. It passes "
        f"{counted(len(passing), 'item')} at a false discovery rate of {DISCOVERY_RATE:.0%}{among}."
    )
    yield (
        f"Its own order starts with {first}. That is an order of p-values: it goes by an item's best "
        "ranks, ignores the lists that put it low, and trusts all lists alike."
    )


_OTHER_METHODS = {"depth": _other_depths, "consensus": _other_orders}


def _odd_lists(judged: Judgement, sources: Sources, summary: Mapping[str, Any]) -> Iterator[str]:
    if judged.are_identical:
        yield "Yes: the lists are all identical."
    elif len(sources.rankings.lists) == 2:
        yield "Two lists are too few to tell."
        yield "Where they differ, either may be the odd one."
    else:
        oddities = list(_oddities(summary))
        yield (
            f"Yes: {'; '.join(oddities)}."
            if oddities
            else "No list looks poor, contrary or copied."
        )
        yield (
            "In the consensus, a noisy list gets less weight, and lists that repeat each other share "
            "a vote. A mild fault can go unseen, above all with few lists."
        )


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


def _camps(parts: Parts) -> Iterator[str]:
    groups = parts.results["groups"]
    count = groups.summary["groups"]
    yield "No camps were found." if count == 1 else f"Yes, into {count}."
    yield from groups.finding.split("\n")


def known_groups(parts: Parts) -> Iterator[str]:
    groups = parts.results["groups"]
    answer = "Yes" if groups.summary["significant"] else "There is no evidence that they do"
    answer = "They are too small to tell" if groups.summary["smallest_p_value"] > LEVEL else answer
    yield f"{answer} (p = {groups.summary['p_value']:.3g})."
    yield from groups.finding.split("\n")


def differences(parts: Parts) -> Iterator[str]:
    contrast = parts.results["contrast"]
    yield _pairs_told_apart(contrast)
    rivals, first = contrast.summary["not_told_from_best"], quoted(contrast.summary["best"])
    if rivals and contrast.summary["pairs_differing"]:
        yield f"{first} is not told apart from {examples(rivals, _MOST_NAMED)}."
    yield (
        f"The pairs were compared by {contrast.method}. That allows for testing them all at once, so "
        "it is stricter than the intervals. Items that are not told apart may still differ."
    )


def _pairs_told_apart(contrast: Result) -> str:
    """Names the pairs that differ or those that do not, whichever are few."""
    table, summary = contrast.columns, contrast.summary
    differs, shown = np.array([*map(bool, table["better"])]), summary["items_contrasted"]
    among = f" among the first {shown}" if shown < summary["items"] else ""
    if not differs.any():
        return f"No pair{among} was told apart."
    if differs.all():
        return f"Every pair{among} does."
    fewer = np.flatnonzero(~differs if differs.mean() >= 0.5 else differs)
    if len(fewer) > _MOST_PAIRS_NAMED:
        return f"{differs.sum():,} of the {len(differs):,} pairs{among}."
    named = (f"{quoted(table['item_a'][row])} and {quoted(table['item_b'][row])}" for row in fewer)
    opening = "Only" if differs[fewer[0]] else f"Every pair{among}, except"
    return f"{opening} {'; '.join(named)}."
