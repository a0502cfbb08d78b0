"""The verdict of the test against chance, as plain values."""

from typing import Any

import numpy as np

from ranktool.answers.agreement import VERY_TOP, grade_of
from ranktool.engine.agreement.null import Null
from ranktool.engine.agreement.strength import Tops

# On short lists of many items, a curve just under chance's can be significant. Unless it falls to
# this share of the null median, the finding leads with the shared pairs. No p-value depends on it.
_CLEARLY_LOWER = 0.9


def summary_of(tops: Tops, level: float) -> dict[str, Any]:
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
    summary |= _strength(tops, bool(summary["significant_any"]))
    return summary | ({"ends": "both"} if tops.recipe.definition.bottom else {})


def _strength(tops: Tops, is_significant: bool) -> dict[str, Any]:
    """Agreement that chance could have given has a size, but no grade."""
    depth = None if tops.are_sets else tops.usual_depth
    strength = tops.strength(tops.usual_depth)
    return {
        "strength": strength,
        "strength_depth": depth,
        "strength_grade": grade_of(strength) if is_significant else None,
        "strength_top_10": tops.strength(VERY_TOP) if (depth or 0) > VERY_TOP else None,
    }


def _shown_by(null: Null, alpha: float) -> str | None:
    """The column that shows the agreement best, if there is any."""
    if null.p_any > alpha:
        return None
    band = null.band
    if max(band.p_global, null.shared.p_global) > alpha:
        return "sra" if band.p_global <= null.shared.p_global else "shared_pairs"
    return "sra" if (band.observed < _CLEARLY_LOWER * band.median).any() else "shared_pairs"
