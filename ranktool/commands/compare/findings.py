"""Which lists are alike, in words."""

import numpy as np

from ranktool.rankings import Floats
from ranktool.wording import quoted


def overview(lists: tuple[str, ...], spearman: Floats) -> tuple[dict[str, object], str]:
    known = ~np.isnan(spearman) & ~np.eye(len(lists), dtype=bool)
    if not known.any():
        return {"median_spearman": None}, "No two lists order the same pair of items."
    median = float(np.median(spearman[known]))
    finding = f"The median Spearman correlation between two lists is {median:.2f}."
    means = np.where(
        known.any(axis=1),
        np.sum(spearman, axis=1, where=known) / np.maximum(known.sum(axis=1), 1),
        np.inf,
    )
    if len(lists) == 2 or np.ptp(means[known.any(axis=1)]) < 1e-9:
        return {"median_spearman": median}, finding
    mean, outlier = min(zip(means.round(12), lists, strict=True))
    summary = {"median_spearman": median, "least_alike": outlier}
    return (
        summary,
        f"{finding} {quoted(outlier)} is the least like the others, at {mean:.2f} on average.",
    )
