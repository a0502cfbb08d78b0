"""Ranks fix a signal only up to shift and scale, so it is reported centred, with unit norm."""

import numpy as np

from ranktool.rankings import Floats

DECIMALS = 13  # to which a signal is rounded, so that equal items stay tied


def unit(signals: Floats) -> Floats:
    """The signals centred and scaled to unit norm, along the last axis. A flat signal stays 0."""
    centred = signals - signals.mean(axis=-1, keepdims=True)
    scaled: Floats = centred / np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-300)
    return scaled


def relative(signals: Floats, reference: int) -> Floats:
    """Each signal relative to the reference item's: equation 5.3 of the thesis."""
    return (1 - signals) / (1 - signals[..., [reference]])


def signal_interval(signal: Floats, half: Floats) -> dict[str, Floats]:
    """The signal ± `half`, within the bounds that unit norm sets."""
    return {"lower": np.maximum(signal - half, -1), "upper": np.minimum(signal + half, 1)}


def relative_interval(signal: Floats, reference: int, half: Floats) -> dict[str, Floats]:
    """The relative signal and its interval, taken on the log scale as a ratio is positive."""
    ratios = relative(signal, reference)
    factors = np.exp(half / ratios)
    return {
        "relative": ratios,
        "relative_lower": ratios / factors,
        "relative_upper": ratios * factors,
    }


def stability(signal: Floats, se: Floats) -> Floats:
    """The share of each row item's ±2 SE that the column item's covers: section 4.3.4 of the thesis."""
    low, high = signal - 2 * se, signal + 2 * se
    overlaps = np.minimum.outer(high, high) - np.maximum.outer(low, low)
    shares: Floats = overlaps / (high - low)[:, None]
    return shares.clip(0, 1)
