"""The verdict of the test against chance, in words."""

from typing import Any

import numpy as np

from ranktool.engine.agreement.curve import exact_depths
from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.recipe import Recipe, every_depth_to
from ranktool.rankings import Rankings
from ranktool.spelling import as_called
from ranktool.wording import counted


def recipe_notes(rankings: Rankings, recipe: Recipe, permutations: int) -> list[str]:
    notes, depth = [], recipe.definition.depth
    if not exact_depths(rankings, recipe.definition).all():
        fills = counted(recipe.fills, "random fill")
        notes.append(f"The observed curve and each null curve average {fills}.")
    if (dense := every_depth_to(depth, permutations)) < depth:
        notes.append(f"Every depth to {dense:,} is tested, and deeper ones in steps of 1%.")
    return notes


def above_chance(null: Null) -> tuple[str, ...]:
    """An item that tops some lists and is low in the others has a wider spread than by chance."""
    band = null.band
    is_above = np.isfinite(band.observed) & (band.observed > band.upper)
    if null.random_band or is_above.mean() <= 0.5:
        return ()
    return (
        "At most depths the lists differ more than random ones would. That happens when they are "
        "opposed, or when items top only some of them, which this test cannot credit. Try "
        f"{as_called('compare')} and {as_called('aggregate', method='rra')}.",
    )


def verdict(summary: dict[str, Any], permutations: int) -> str:
    is_outcome = summary["null"] == "permuted outcome"
    chance = "the same rankers do on a shuffled outcome" if is_outcome else "chance would give"
    p = summary["p_global"]
    smallest = ", the smallest possible" if p < 1.5 / (permutations + 1) else ""
    evidence = f"p = {p:.3g}{smallest} with {counted(permutations, 'shuffle')}"
    if not summary["significant"]:
        return f"There is no evidence that the lists agree more than {chance} ({evidence})."
    first, last = summary["first_depth_outside"], summary["last_depth_outside"]
    agrees = f"The lists agree more than {chance} ({evidence})."
    if first is None:
        return agrees
    where = (
        f"at depth {first:,}" if first == last else f"first at depth {first:,} and last at {last:,}"
    )
    return f"{agrees} The curve is past the limit of chance {where}."
