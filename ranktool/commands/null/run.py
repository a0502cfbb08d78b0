"""The test against chance: its table, and its verdict as plain values."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ranktool.answers.agreement import VERY_TOP, Agreement, BeyondBackground, grade_of
from ranktool.commands.null.lists import Lists, lists_of
from ranktool.commands.null.options import NullOptions, ShuffleOptions
from ranktool.commands.shared.background import Background
from ranktool.commands.sra.options import depth_notes
from ranktool.commands.sra.run import definition_of
from ranktool.engine.agreement.noisy_items import p_beyond_noise
from ranktool.engine.agreement.null import Null, outcome_null, random_list_null
from ranktool.engine.agreement.recipe import Recipe, every_depth_to, recipe_for
from ranktool.engine.agreement.strength import Tops
from ranktool.messages.wording import counted, lines
from ranktool.rankings import Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table

# On short lists of many items, a curve just under chance's can be significant. Unless it falls to
# this share of the null median, the finding leads with the shared pairs. No p-value depends on it.
_CLEARLY_LOWER = 0.9


class NullResult(Result):
    # Where no item has entered.
    may_be_empty = ("sra", "lower", "median", "upper", "envelope", "random_lower", "random_upper")

    lists: Lists
    level: float
    background: Background | None
    tops: Tops  # which has the recipe and the null distributions
    answer: Agreement
    beyond: BeyondBackground | None


def run(data: Data, options: NullOptions, inputs: Inputs, replicator: Replicator) -> NullResult:
    lists = lists_of(data, options, inputs, replicator)
    return analyse(lists, options, replicator, inputs.background(options))


def recipe_of(lists: Lists, options: ShuffleOptions) -> Recipe:
    definition = definition_of(lists.rankings, options, lists.depth)
    permutations = options.shuffles_of(lists.rankings)
    return recipe_for(lists.rankings, definition, fills=options.fills, permutations=permutations)


def analyse(
    lists: Lists, options: ShuffleOptions, replicator: Replicator, others: Rankings | None = None
) -> NullResult:
    """`others` are the lists of a background."""
    rankings, recipe = lists.rankings, recipe_of(lists, options)
    count = options.shuffles_of(rankings)
    background = Background(lists.given, others, replicator, count) if others else None
    null = _null(lists, recipe, options, replicator)
    tops = Tops(rankings, recipe, null)
    summary, beyond = _summary(tops, options.level), None
    if background:
        p, fits = background.comparison.p_value, not background.misfits
        beyond = BeyondBackground.of(background.lists, p, options.level, fits=fits)
        summary |= beyond.summary
    answer = Agreement.of(summary, count, options.level)
    return NullResult(
        columns=_columns(recipe, null),
        summary=summary,
        finding=lines(answer.finding, beyond.sentence if beyond else "", *answer.details),
        notes=(*_notes(rankings, recipe, options), *(background.notes if background else ())),
        warnings=(*(background.warnings if background else ()), *_refit_warnings(null, count)),
        resolved={"depth": recipe.definition.depth, "fills": recipe.fills, "permutations": count},
        lists=lists,
        level=options.level,
        background=background,
        tops=tops,
        answer=answer,
        beyond=beyond,
    )


def _null(lists: Lists, recipe: Recipe, options: ShuffleOptions, replicator: Replicator) -> Null:
    count, level = options.shuffles_of(lists.rankings), options.level
    if lists.plan is None:
        null = random_list_null(lists.rankings, recipe, replicator, permutations=count, level=level)
        p = p_beyond_noise(lists.rankings, replicator.generator("turned lists"))
        return replace(null, p_any=max(null.p_any, p or 0), p_beyond_noise=p)
    return outcome_null(
        lists.plan, lists.rankings, recipe, replicator, permutations=count, level=level
    )


def _columns(recipe: Recipe, null: Null) -> Table:
    band = null.band
    columns = {
        "sra": band.observed,
        "lower": band.lower,
        "median": band.median,
        "upper": band.upper,
        "p_value": band.p_value,
        "envelope": band.envelope,
    }
    if random := null.random_lists:
        columns |= {"random_lower": random.band.lower, "random_upper": random.band.upper}
    columns |= {"shared_pairs": null.shared.observed, "shared_expected": null.shared_expected}
    finite = {name: np.where(np.isinf(values), np.nan, values) for name, values in columns.items()}
    return {"depth": recipe.depths, **finite}


def _notes(rankings: Rankings, recipe: Recipe, options: ShuffleOptions) -> Iterator[str]:
    depth = recipe.definition.depth
    yield from depth_notes(options.depth, depth, options.ends)
    if recipe.needs_fills(rankings):
        fills = counted(recipe.fills, "random order")
        yield f"The observed curve and each null curve take {fills} of the ties."
    if (dense := every_depth_to(depth, options.shuffles_of(rankings))) < depth:
        yield f"Every depth to {dense:,} is tested, and deeper ones in steps of 1%."


def _refit_warnings(null: Null, permutations: int) -> Iterator[str]:
    if null.unconverged:
        from ranktool.commands.rank.planning import convergence_remedy

        yield (
            f"For {null.unconverged:,} of the {permutations:,} shuffled outcomes a fit stopped before "
            f"it converged, so the band and the p-values may be off. {convergence_remedy()}"
        )


def _summary(tops: Tops, level: float) -> dict[str, Any]:
    rankings, depths, null = tops.rankings, tops.recipe.depths, tops.null
    band, alpha = null.band, 1 - level + 1e-9
    outside = depths[band.observed < band.envelope * (1 - 1e-9)]
    observed, expected = null.shared.observed, null.shared_expected
    # In Poisson standard errors; the 1 keeps a lone pair from winning where chance gives none.
    clearest = int(np.argmax(((observed - expected) / np.sqrt(expected + 1)).round(9)))
    summary: dict[str, Any] = {
        "null": "permuted outcome" if null.random_lists else "random lists",
        "p_global": band.p_global,
        "p_largest_deviation": band.p_largest_deviation,
        "first_depth_outside": int(outside[0]) if len(outside) else None,
        "last_depth_outside": int(outside[-1]) if len(outside) else None,
        "lists": len(rankings.lists),
        "items": rankings.total,
        "p_shared": null.shared.p_global,
        "p_any": null.p_any,
        "significant_any": null.p_any <= alpha,
        "shown_by": _shown_by(null, alpha),
        "shared_depth": int(depths[clearest]),
        "shared_pairs": float(observed[clearest]),
        "shared_expected": float(expected[clearest]),
    }
    if null.random_lists:
        summary["p_global_random_lists"] = null.random_lists.band.p_global
        summary["p_any_random_lists"] = null.random_lists.p_any
    is_above = np.isfinite(band.observed) & (band.observed > band.upper)
    if not (summary["significant_any"] or null.random_lists) and is_above.mean() > 0.5:
        summary["opposed"] = True
    if null.p_beyond_noise is not None:
        summary["p_beyond_noise"] = null.p_beyond_noise
    if rankings.share_data and not null.random_lists:  # such lists beat random ones on any data
        summary |= {"significant_any": None, "same_data": True}
    # Agreement that chance could have given has a size, but no grade.
    depth, strength = None if tops.are_sets else tops.usual_depth, tops.strength(tops.usual_depth)
    return summary | {
        "strength": strength,
        "strength_depth": depth,
        "strength_grade": grade_of(strength) if summary["significant_any"] else None,
        "strength_top_10": tops.strength(VERY_TOP) if (depth or 0) > VERY_TOP else None,
        **({"ends": "both"} if tops.recipe.definition.bottom else {}),
    }


def _shown_by(null: Null, alpha: float) -> str | None:
    """The column that shows the agreement best, if there is any."""
    if null.p_any > alpha:
        return None
    band = null.band
    if max(band.p_global, null.shared.p_global) > alpha:
        return "sra" if band.p_global <= null.shared.p_global else "shared_pairs"
    return "sra" if (band.observed < _CLEARLY_LOWER * band.median).any() else "shared_pairs"
