"""Which items could change places: section 4.3.4 of the thesis."""

import numpy as np

from ranktool.rankings import Floats
from ranktool.result import Table, wide_table


def stability(table: Table, show: int) -> Floats:
    """The share of the row item's ±2 SE interval that the column item's covers."""
    signal, se = table["signal"][:show], table["se"][:show]
    low, high = signal - 2 * se, signal + 2 * se
    shares: Floats = (np.minimum.outer(high, high) - np.maximum.outer(low, low)) / (high - low)[
        :, None
    ]
    return shares.clip(0, 1)


def stability_table(table: Table, show: int) -> Table:
    items = table["item"][:show]
    return wide_table("item", items, dict(zip(items, stability(table, show).T, strict=True)))
