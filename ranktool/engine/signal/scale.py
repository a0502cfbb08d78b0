"""Ranks fix a signal only up to shift and scale, so it is reported centred, with unit norm."""

import numpy as np

from ranktool.errors import InputError
from ranktool.rankings import Floats, Names
from ranktool.wording import examples, quoted

RELATIVE_NOTE = (
    "'relative' is (1 − signal)/(1 − the reference's signal): lower is better. It is not an odds "
    "ratio, and only its order can be compared with one."
)


def unit(signals: Floats) -> Floats:
    """Along the last axis. A flat signal stays 0."""
    centred = signals - signals.mean(axis=-1, keepdims=True)
    scaled: Floats = centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-300)
    return scaled


def reference_row(items: Names, reference: str | None) -> int | None:
    if reference is None:
        return None
    if not len(rows := np.flatnonzero(items == reference)):
        raise InputError(
            f"--reference {quoted(reference)} is not an item. Name one of {examples(sorted(items), 10)}."
        )
    return int(rows[0])


def relative(signals: Floats, reference: int) -> Floats:
    """Equation 5.3, along the last axis."""
    return (1 - signals) / (1 - signals[..., [reference]])


def signal_interval(signal: Floats, half: Floats) -> dict[str, Floats]:
    return {"lower": np.maximum(signal - half, -1), "upper": np.minimum(signal + half, 1)}


def relative_interval(signal: Floats, reference: int, half: Floats) -> dict[str, Floats]:
    """On the log scale, as a ratio is never negative."""
    ratios = relative(signal, reference)
    factors = np.exp(half / ratios)
    return {
        "relative": ratios,
        "relative_lower": ratios / factors,
        "relative_upper": ratios * factors,
    }
