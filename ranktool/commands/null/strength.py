"""How much the lists agree: the figure, its grade and its words."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.strength import Strength, beyond_outcome_null, strength_of
from ranktool.messages.wording import percent
from ranktool.rankings import Indices, Rankings

# Cohen's (1988) small and medium correlation. docs/methods/background.md sets real lists beside them.
_MODERATE, _STRONG = 0.1, 0.3
_VERY_TOP = 10


def strength_summary(
    rankings: Rankings, depths: Indices, null: Null, is_significant: bool
) -> dict[str, Any]:
    """Agreement that chance could have given has a size, but no grade."""

    def strength_to(deepest: int) -> Strength:
        return beyond_outcome_null(strength_of(rankings, deepest), null, depths, rankings)

    strength = strength_to(int(depths[-1]))
    is_deep = (strength.depth or 0) > _VERY_TOP
    grade = ("slight", "moderate", "strong")[np.digitize(strength.share, [_MODERATE, _STRONG])]
    return {
        "strength": strength.share,
        "strength_depth": strength.depth,
        "strength_grade": grade if is_significant else None,
        "strength_top_10": strength_to(_VERY_TOP).share if is_deep else None,
    }


def size_in_words(summary: Mapping[str, Any]) -> str:
    """Such as "two lists share 40% of their top 100 beyond chance"."""
    share, depth = summary["strength"], summary["strength_depth"]
    top = "their items" if depth is None else f"their top {depth:,}"
    top = "their first places" if depth == 1 else top
    if share < 0.0005:
        size = f"two lists share no more of {top} than chance would give"
    else:
        nearest = min(_MODERATE, _STRONG, key=lambda bound: abs(bound - share))
        size = f"two lists share {percent(share, nearest)} of {top} beyond chance"
    if summary["strength_grade"] == "slight" and (summary["strength_top_10"] or 0) >= _STRONG:
        return f"{size}, but {percent(summary['strength_top_10'])} of their top {_VERY_TOP}"
    return size
