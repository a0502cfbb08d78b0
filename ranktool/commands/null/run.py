from dataclasses import replace

import numpy as np

from ranktool.answers.agreement import Agreement
from ranktool.answers.background import BeyondBackground
from ranktool.commands.null.lists import Lists, lists_of
from ranktool.commands.null.options import NullOptions, ShuffleOptions
from ranktool.commands.null.summary import summary_of
from ranktool.commands.shared.background import Background, compared
from ranktool.commands.sra.findings import depth_notes
from ranktool.commands.sra.run import definition_of
from ranktool.engine.agreement.noisy_items import p_beyond_noise
from ranktool.engine.agreement.null import Null, random_list_null
from ranktool.engine.agreement.recipe import Recipe, every_depth_to, recipe_for
from ranktool.engine.agreement.strength import Tops
from ranktool.messages.wording import counted, lines
from ranktool.rankings import Rankings
from ranktool.read import Data, Inputs
from ranktool.replicates import Replicator
from ranktool.result import Result, Table


class NullResult(Result):
    # Where no item has entered.
    may_be_empty = ("sra", "lower", "median", "upper", "envelope", "random_lower", "random_upper")

    lists: Lists
    recipe: Recipe
    level: float
    null: Null
    background: Background | None
    tops: Tops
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
    background = compared(lists.given, others, replicator, count) if others else None
    null = _null(lists, recipe, options, replicator)
    tops = Tops(rankings, recipe, null)
    summary, beyond = summary_of(tops, options.level), None
    if background:
        p, fits = background.comparison.p_value, not background.misfits
        beyond = BeyondBackground.of(background.lists, p, options.level, fits=fits)
        summary |= beyond.summary
    answer = Agreement.of(summary, count, options.level)
    return NullResult(
        columns=_columns(recipe, null),
        summary=summary,
        finding=lines(answer.finding, beyond.sentence if beyond else "", *answer.details),
        notes=(
            *depth_notes(options.depth, recipe.definition.depth, both_ends=options.ends == "both"),
            *_recipe_notes(rankings, recipe, count),
            *(background.notes if background else ()),
        ),
        warnings=(
            *(background.warnings if background else ()),
            *_refit_warnings(null, count),
        ),
        resolved={"depth": recipe.definition.depth, "fills": recipe.fills, "permutations": count},
        lists=lists,
        recipe=recipe,
        level=options.level,
        null=null,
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
    from ranktool.engine.agreement.outcome_null import outcome_null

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


def _recipe_notes(rankings: Rankings, recipe: Recipe, permutations: int) -> list[str]:
    notes, depth = [], recipe.definition.depth
    if recipe.needs_fills(rankings):
        fills = counted(recipe.fills, "random order")
        notes.append(f"The observed curve and each null curve take {fills} of the ties.")
    if (dense := every_depth_to(depth, permutations)) < depth:
        notes.append(f"Every depth to {dense:,} is tested, and deeper ones in steps of 1%.")
    return notes


def _refit_warnings(null: Null, permutations: int) -> tuple[str, ...]:
    if not null.unconverged:
        return ()
    from ranktool.commands.rank.findings import convergence_remedy

    return (
        f"For {null.unconverged:,} of the {permutations:,} shuffled outcomes a fit stopped before "
        f"it converged, so the band and the p-values may be off. {convergence_remedy()}",
    )
