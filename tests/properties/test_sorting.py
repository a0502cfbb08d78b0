import numpy as np
import pytest
from numpy.testing import assert_array_equal

from ranktool.rankings import sorting_order

LONG = 120_000
RNG = np.random.default_rng(0)
KEYS = {
    "both signs": RNG.normal(size=LONG),
    "ties, zeros and gaps": RNG.choice([-np.inf, -1.5, -0.0, 0.0, 1e-310, 2, np.inf, np.nan], LONG),
    "only the last bits differ": 1 + RNG.permutation(LONG) * np.finfo(float).eps,
    "whole numbers": RNG.integers(-50, 50, LONG, np.int32),
    "hashes that no double holds": RNG.integers(2**63, 2**63 + 10**6, LONG, np.uint64),
    "a column of a table": RNG.normal(size=(LONG, 3))[:, 1],
}


@pytest.mark.parametrize("keys", KEYS.values(), ids=KEYS)
def test_long_keys_are_in_the_order_of_numpys_stable_sort(keys):
    assert_array_equal(sorting_order(keys, "stable"), np.argsort(keys, kind="stable"))
