"""The notes and warnings of the test against chance."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.recipe import Recipe, every_depth_to
from ranktool.messages.remark import Remark
from ranktool.messages.spelling import as_called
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
