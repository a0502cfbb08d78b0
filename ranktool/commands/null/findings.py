"""The verdict of the test against chance, in words."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ranktool.answers.background import BeyondBackground
from ranktool.commands.null.strength import size_in_words, top_of
from ranktool.commands.overlap.findings import by_chance
from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.recipe import Recipe, every_depth_to
from ranktool.messages.remark import Remark
from ranktool.messages.spelling import as_called, as_typed
from ranktool.messages.wording import counted, figure, lines, percent
from ranktool.rankings import Rankings


def recipe_notes(rankings: Rankings, recipe: Recipe, permutations: int) -> list[str]:
    notes, depth = [], recipe.definition.depth
    if recipe.needs_fills(rankings):
        fills = counted(recipe.fills, "random fill")
        notes.append(f"The observed curve and each null curve average {fills}.")
    if (dense := every_depth_to(depth, permutations)) < depth:
        notes.append(f"Every depth to {dense:,} is tested, and deeper ones in steps of 1%.")
    return notes


def refit_warnings(null: Null, permutations: int) -> tuple[str, ...]:
    if not null.unconverged:
        return ()
    from ranktool.commands.rank.findings import convergence_remedy

    return (
        f"For {null.unconverged:,} of the {permutations:,} shuffled outcomes a fit stopped before "
        f"it converged, so the band and the p-values may be off. {convergence_remedy()}",
    )


def opposition_warnings(null: Null, summary: Mapping[str, Any]) -> tuple[str, ...]:
    band = null.band
    is_above = np.isfinite(band.observed) & (band.observed > band.upper)
    if summary["significant_any"] or null.random_lists or is_above.mean() <= 0.5:
        return ()
    fact = (
        "At most depths the lists differ more than random ones would, so some may be opposed or "
        "upside down."
    )
    return (Remark(fact, f"{as_called('compare')} shows which."),)


def finding(summary: Mapping[str, Any], permutations: int, level: float) -> str:
    """How much the lists agree, and then whether chance, or a background, gives as much."""
    size, grade = size_in_words(summary), summary["strength_grade"]
    lead = f"Agreement is {grade}: {size}." if grade else f"On average, {size}."
    verdict, *details = _against_chance(summary, permutations, level)
    return lines(lead, verdict, _against_unrelated_lists(summary), *details)


def reasons(summary: Mapping[str, Any], permutations: int, level: float) -> list[str]:
    """For a report, which gives one depth, and the background as a question of its own."""
    verdict, *details = _against_chance(summary, permutations, level)
    if not summary["significant_any"]:
        return [verdict, *details]
    if summary["strength_grade"] != "slight":
        return [verdict]
    slight = "With enough items or lists, even slight agreement gives a small p."
    usual = "" if "p_background" in summary else _against_unrelated_lists(summary)
    return [f"{verdict} {slight}", *filter(None, [usual])]


def _against_unrelated_lists(summary: Mapping[str, Any]) -> str:
    if background := BeyondBackground.stored(summary):
        return background.sentence
    if summary["strength_grade"] != "slight" or summary["null"] != "random lists":
        return ""
    return (
        "Slight agreement is common among unrelated lists, because some items rank high "
        f"everywhere; {as_typed('background')} tests yours against lists about other questions."
    )


def _against_chance(summary: Mapping[str, Any], permutations: int, level: float) -> list[str]:
    """The verdict, and then what it rests on."""
    is_outcome = summary["null"] == "permuted outcome"
    chance = "the same rankers do on a shuffled outcome" if is_outcome else "chance would give"
    p, shuffles = summary["p_any"], counted(permutations, "shuffle")
    smallest = ", the smallest possible" if p < 1.5 / (permutations + 1) else ""
    evidence = f"p = {p:.3g}{smallest} with {shuffles}"
    is_shared = summary["p_shared"] <= 1 - level + 1e-9
    if not summary["significant_any"]:
        none = f"There is no evidence that the lists agree more than {chance} ({evidence})."
        if not (summary["significant"] or is_shared):
            return [none]
        return [
            none,
            f"It is a close call: that p allows for trying two measures, and by themselves "
            f"the agreement curve has p = {summary['p_global']:.3g} and the shared items "
            f"p = {summary['p_shared']:.3g}.",
        ]
    agree = f"The lists agree more than {chance} ({evidence})."
    if summary["shown_by"] == "sra":
        parts = [agree, _outside(summary), _shared(summary) if is_shared else ""]
    elif summary["significant"]:
        parts = [agree, _shared(summary), "Over all the lists, ranks are only a little closer."]
    else:
        partial = (
            "The agreement is partial: items top some of the lists together, but over all the "
            f"lists their ranks are not shown to be closer (p = {summary['p_global']:.3g})."
        )
        parts = [agree, _shared(summary), partial]
    return parts


def _outside(summary: Mapping[str, Any]) -> str:
    first, last = summary["first_depth_outside"], summary["last_depth_outside"]
    if first is None:
        return ""
    where = f"At depth {first:,}" if first == last else f"At depths between {first:,} and {last:,}"
    if first < last == summary["items"]:
        where = f"From depth {first:,} on"
    shuffled = (
        "shuffled lists" if summary["null"] == "random lists" else "those of a shuffled outcome"
    )
    return f"{where}, the lists are closer than {shuffled} would be."


def _shared(summary: Mapping[str, Any]) -> str:
    shared, expected = summary["shared_pairs"], summary["shared_expected"]
    top = f"In their {top_of(summary, summary['shared_depth'])}"
    if expected < 1:  # a ratio would hide how few items it rests on
        items = counted(shared, "item")
        return (
            f"{top}, pairs of lists share {items} in all, against {by_chance(expected)} by chance."
        )
    ratio = shared / expected
    more = (
        f"{percent(ratio - 1)} more items than"
        if ratio < 2
        else f"{figure(ratio)} times as many items as"
    )
    return f"{top}, two lists share {more} chance would give."
