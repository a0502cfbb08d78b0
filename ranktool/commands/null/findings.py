"""The notes and warnings of the test against chance."""

from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.recipe import Recipe, every_depth_to
from ranktool.messages.wording import counted
from ranktool.rankings import Rankings


def recipe_notes(rankings: Rankings, recipe: Recipe, permutations: int) -> list[str]:
    notes, depth = [], recipe.definition.depth
    if recipe.needs_fills(rankings):
        fills = counted(recipe.fills, "random order")
        notes.append(f"The observed curve and each null curve take {fills} of the ties.")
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
