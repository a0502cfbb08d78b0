"""A test of whether groups differ, from each item's deviate in the data and in draws of the null."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ranktool.engine.aggregate.significance import q_values
from ranktool.engine.joint_test import joint_p_value
from ranktool.rankings import Floats, Indices

_LEADING_ITEMS, _ROUNDING = 10, 1e-9


@dataclass(frozen=True, kw_only=True)
class Difference:
    p_value: float
    smallest_p: float
    item_p_values: Floats  # NaN where fewer than two groups assessed the item
    item_q_values: Floats
    means: Floats  # groups × items; NaN where a group did not assess it
    errors: Floats


@dataclass(frozen=True)
class Tally:
    overall: Floats  # shuffles × 2: a little difference on many items, and much on a few
    as_extreme: Indices  # for each item, how many deviates reach its observed one
    tested: int


def tally(deviates: Floats, observed: Floats) -> Tally:
    squares = np.fmax(deviates, 0) ** 2
    leading = max(1, min(_LEADING_ITEMS, squares.shape[1] // 4))
    highest = np.partition(squares, -leading, axis=1)[:, -leading:]
    ordered = np.sort(deviates[~np.isnan(deviates)])
    return Tally(
        np.column_stack([squares.mean(axis=1), highest.mean(axis=1)]),
        len(ordered) - ordered.searchsorted(observed - _ROUNDING),
        len(ordered),
    )


def tested(
    tallies: Sequence[Tally], observed: Floats, smallest_p: float, means: Floats, errors: Floats
) -> Difference:
    """The data come first in the tallies. An item's p is the share of all deviates that reach its own."""
    overall = np.concatenate([one.overall for one in tallies])
    as_extreme, count = sum(one.as_extreme for one in tallies), sum(one.tested for one in tallies)
    p_values = np.where(np.isnan(observed), np.nan, as_extreme / max(count, 1))
    return Difference(
        p_value=max(joint_p_value(overall[:, 0], overall[:, 1], rounding=_ROUNDING), smallest_p),
        smallest_p=smallest_p,
        item_p_values=p_values,
        item_q_values=np.maximum(_adaptive_q_values(p_values), smallest_p),
        means=means,
        errors=errors,
    )


def _adaptive_q_values(p: Floats) -> Floats:
    """Benjamini and Hochberg's, times the share of items that do not differ (Storey et al. 2004)."""
    tests = int(np.isfinite(p).sum())
    null_share = (
        2 * (np.count_nonzero(p > 0.5) + 1) / max(tests, 1)
    )  # capped at 1, it would be liberal
    return np.where(p > 0.5, 1, np.minimum(null_share * q_values(p, tests), 1))
