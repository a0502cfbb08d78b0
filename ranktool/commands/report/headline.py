"""The words of the first screen: the answer, and what changes how to read it."""

from collections.abc import Iterator, Mapping
from typing import Any

from ranktool.answers.known_groups import LEVEL
from ranktool.commands.report.judgement import Agreement, Depth, Judgement, Lead
from ranktool.commands.report.source import Sources
from ranktool.messages.wording import counted, examples, percent, quoted
from ranktool.rankings import Names

_MOST_SENTENCES, _MOST_NAMED = 3, 3


def headline(judged: Judgement, groups: Mapping[str, Any]) -> list[str]:
    """Known groups come first, as they are what the user asked about."""
    sentences = [known_groups(groups)] if "significant" in groups else []
    if agreement := judged.agreement:
        sentences.append(_agreement(agreement))
    if judged.may_be_chance:
        return [*sentences, f"So there is no shortlist, and {doubt(judged)}."]
    if judged.depth:
        sentences.append(_depth(judged.depth, judged.shortlist["item"], agreement))
    if judged.lead:
        sentences.append(lead(judged.lead))
    return sentences[:_MOST_SENTENCES]


def doubt(judged: Judgement) -> str:
    """What follows for the consensus where no agreement was shown."""
    if judged.agreement and judged.agreement.is_against_outcome:
        return "their agreement is no evidence for the order"
    return "the order may be pure chance"


def known_groups(summary: Mapping[str, Any]) -> str:
    who, p = f"The groups ({examples(summary['names'])})", f"p = {summary['p_value']:.3g}"
    if summary["smallest_p_value"] > LEVEL:
        return f"{who} are too small to show a difference ({p})."
    if not summary["significant"]:
        return f"{who} are not shown to rank the items differently ({p})."
    count = summary["items_differing"]
    which = f"clearly so for {counted(count, 'item')}" if count else "though no one item shows it"
    return f"{who} rank the items differently ({p}), {which}."


def _agreement(agreement: Agreement) -> str:
    if agreement.grade is None:
        chance = "with a shuffled outcome" if agreement.is_against_outcome else "chance"
        return f"There is no evidence that the lists agree more than {chance} (p = {agreement.p_value:.3g})."
    how = "only slightly" if agreement.grade == "slight" else f"{agreement.grade}ly"
    if not (background := agreement.background):
        usual = ", as unrelated lists often do" if agreement.grade == "slight" else ""
        return f"The lists agree {how}{usual}: on average, {agreement.size}."
    opening, p = f"The lists agree {how} ({agreement.size})", f"p = {background.p_value:.3g}"
    if not background.is_beaten:
        return f"{opening}, and unrelated lists could agree as much ({p})."
    link = "but" if agreement.grade == "slight" else "and"
    more = "perhaps more" if background.is_in_doubt else "more"
    count = 0 if background.specific_items is None else len(background.specific_items)
    specific = f"; {counted(count, 'item')} stood higher than usual" if count else ""
    return f"{opening}, {link} {more} than unrelated lists do ({p}){specific}."


def _depth(depth: Depth, shortlist: Names, agreement: Agreement | None) -> str:
    if not depth.depth:
        return "No top is reproducible item by item, so there is no shortlist."
    items = counted(len(shortlist), "item")
    named = f" ({examples(shortlist)})" if len(shortlist) <= _MOST_NAMED else ""
    subject = "The top is reproducible" if depth.rate else "They agree more than chance"
    if depth.is_throughout:
        sentence = f"{subject} as far as the lists go, to depth {depth.depth:,} ({items})"
    else:
        rate = f", at a false discovery rate of {percent(depth.rate)}" if depth.rate else ""
        sentence = f"{subject} down to depth {depth.depth:,}: a shortlist of {items}{named}{rate}"
    if agreement and agreement.background and not agreement.background.is_beaten:
        return f"{sentence}; such items may rank high in any list of this kind."
    return f"{sentence}."


def lead(found: Lead) -> str:
    if len(found.first) > 1:
        who = examples(found.first) if len(found.next_ones) else "All the items"
        return f"{who} tie for first place."
    first, then = quoted(found.first[0]), " and ".join(map(quoted, found.next_ones))
    if found.is_clear:
        return f"{first} is clearly first; then {then}."
    if found.next_ones[0] in found.rivals:
        rivals = examples(found.rivals, 2)
        rivals = " or ".join(map(quoted, found.rivals)) if len(found.rivals) == 2 else rivals
        return f"{first} is first, but not surely: {rivals} could be too."
    return f"{first} is first, but not surely; then {then}."


def cautions(judged: Judgement, sources: Sources) -> Iterator[str]:
    """What no single analysis warns of, as it takes two to see."""
    if sources.dropped:
        yield (
            f"{sources.dropped:,} of the {sources.rankings.total:,} items are missing from some list. "
            f"The agreement, the depth and the shortlist use only the other {sources.compared.total:,}; "
            "the consensus uses all."
        )
    if judged.camps and judged.camps > 1:
        yield f"The lists fall into {judged.camps} camps, so the consensus is a compromise between them."


def dependence_warnings(judged: Judgement, sources: Sources) -> Iterator[str]:
    """The test against chance and the depth take every list for independent evidence."""
    categories = sources.rankings.categories
    overstated = "but the agreement and the depth count each, and so are overstated"
    if judged.are_identical:
        yield (
            "The lists are identical. If they are copies, their agreement shows nothing. They give "
            "an order, but no margins."
        )
    elif copies := judged.copies:
        copy, original = next(iter(copies.items()))
        more = f", and there {'is' if len(copies) == 2 else 'are'} {len(copies) - 1:,} more"
        yield (
            f"{quoted(copy)} is a near-copy of {quoted(original)}{more * (len(copies) > 1)}. The "
            f"consensus counts such lists once, {overstated}."
        )
    elif categories and 1 < len(set(categories)) < len(categories):
        yield f"The consensus counts the lists of a category once, {overstated}."
