"""The steepest rise of an agreement curve, and whether it stands out."""

from dataclasses import dataclass

import numpy as np

from ranktool.engine.agreement.curve import Curve
from ranktool.engine.agreement.definition import Definition
from ranktool.rankings import Floats, Indices

# The constants were set by judgement, and `benchmarks/validation/changepoint.py` checks the result.
# On real lists that decline with no break, the steepest step multiplies 1 + sra by 1.0 to 1.3.
STANDS_OUT = 1.5
# Spreads under this share of chance's are all close agreement: a rise among them ends nothing.
_CLOSE = 0.01
# A unanimous top is itself the agreement that ends if the next items spread this much of what
# chance gives, or if it has this many items and no later jump stands out.
_LIKE_CHANCE, _LONG_TOP = 2 / 3, 5


@dataclass(frozen=True)
class Jump:
    depth: int
    stands_out: bool


def jump(depths: Indices, curve: Curve, definition: Definition, total: int) -> Jump | None:
    """Where 1 + sra grows by the largest factor; None if the curve never rises.

    Any rise from 0 is steep, so the items of a unanimous top are first left out of the curve.
    """
    entered = ~np.isnan(curve.sra)
    depths, sra, items = depths[entered], curve.sra[entered], curve.items[entered]
    if not sra.any():
        return None
    top = int(np.argmax(sra > 0))
    unanimous = items[top - 1] if top else 0
    share = np.maximum(1 - unanimous / items[top:], 1 / items[top:])
    rest = sra[top:] / definition.in_positions(share)
    later = _steepest(depths[top:], rest, _CLOSE * definition.by_chance(total))
    if not top:
        return later
    if rest[0] >= _LIKE_CHANCE * definition.by_chance(max(1, total - round(unanimous))):
        return Jump(int(depths[top]), stands_out=True)
    if later and later.stands_out:
        return later
    return Jump(int(depths[top]), stands_out=bool(unanimous >= _LONG_TOP))


def _steepest(depths: Indices, sra: Floats, close: float) -> Jump | None:
    if not (np.diff(np.log1p(sra)).round(12) > 0).any():
        return None
    factors = ((1 + sra[1:]) / (1 + np.maximum(sra[:-1], close))).round(12)
    return Jump(int(depths[factors.argmax() + 1]), stands_out=bool(factors.max() >= STANDS_OUT))
