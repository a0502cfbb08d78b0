"""How much the lists agree: the figure, its grade and its words."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.recipe import Recipe
from ranktool.engine.agreement.strength import Strength, beyond_outcome_null, strength_of
from ranktool.messages.wording import percent
from ranktool.rankings import Rankings

# Cohen's (1988) small and medium correlation. docs/methods/background.md sets real lists beside them.
_MODERATE, _STRONG = 0.1, 0.3
_VERY_TOP = 10


def strength_summary(
    rankings: Rankings, recipe: Recipe, null: Null, is_significant: bool
) -> dict[str, Any]:
    """Agreement that chance could have given has a size, but no grade."""
    depths, ends = recipe.depths, recipe.definition.ends_of(rankings)

    def strength_to(deepest: int) -> Strength:
        at_ends = [strength_of(end, deepest) for end in ends]
        mean = replace(at_ends[0], share=sum(one.share for one in at_ends) / len(ends))
        return beyond_outcome_null(mean, null, depths, rankings, len(ends))

    strength = strength_to(int(depths[-1]))
    is_deep = (strength.depth or 0) > _VERY_TOP
    grade = ("slight", "moderate", "strong")[np.digitize(strength.share, [_MODERATE, _STRONG])]
    return {
        "strength": strength.share,
        "strength_depth": strength.depth,
        "strength_grade": grade if is_significant else None,
        "strength_top_10": strength_to(_VERY_TOP).share if is_deep else None,
    }


def top_of(summary: Mapping[str, Any], depth: int) -> str:
    return f"top {'and bottom ' * ('ends' in summary)}{depth:,}"


def size_in_words(summary: Mapping[str, Any]) -> str:
    """Such as "two lists share 40% of their top 100 beyond chance"."""
    share, depth = summary["strength"], summary["strength_depth"]
    top = "their items" if depth is None else f"their {top_of(summary, depth)}"
    top = "their first places" if depth == 1 and "ends" not in summary else top
    if share < 0.0005:
        size = f"two lists share no more of {top} than chance would give"
    else:
        nearest = min(_MODERATE, _STRONG, key=lambda bound: abs(bound - share))
        size = f"two lists share {percent(share, nearest)} of {top} beyond chance"
    if summary["strength_grade"] == "slight" and (summary["strength_top_10"] or 0) >= _STRONG:
        return f"{size}, but {percent(summary['strength_top_10'])} of their {top_of(summary, _VERY_TOP)}"
    return size
