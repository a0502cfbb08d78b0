"""Neither the order of the input nor rounding error may decide a tie."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ranktool.engine.canonical import canonical
from ranktool.engine.ranks import ranks_of, without_noise
from ranktool.engine.signal.graph import layout_of
from ranktool.rankings import Rankings


@given(st.integers(1, 5), st.integers(2, 40), st.integers(0, 1000))
def test_shuffled_input_has_the_same_canonical_order(items, lists, seed):
    """So few items give many identical lists, and many that are alike but for the items' names."""
    rng = np.random.default_rng(seed)
    data = Rankings.from_keys(rng.integers(3, size=(items, lists)))
    shuffled = data.take(items=rng.permutation(items), lists=rng.permutation(lists))
    one, other = canonical(data), canonical(shuffled)
    assert (list(one.items), one.lists) == (list(other.items), other.lists)
    assert layout_of(one).item_of_row[-1] + 1 == len(np.unique(data.first, axis=0))


def test_ties_share_the_lowest_rank_and_nan_is_last():
    assert list(ranks_of(np.array([0.5, np.nan, 0.2, 0.5, 0.7]))) == [2, 5, 1, 2, 4]


def test_neighbouring_doubles_are_tied_wherever_they_lie():
    halfway = 1 + 2.0**-37
    for value in halfway, -halfway, 0.1, 1e-300:
        keys = np.array([np.nextafter(value, 0), value, value * (1 + 1e-14), value * (1 + 1e-10)])
        *tied, apart = rounded = without_noise(keys)
        assert len(set(tied)) == 1
        assert apart != tied[0]
        np.testing.assert_allclose(rounded, keys, rtol=1e-11)
    special = np.array([np.nan, np.inf, -np.inf, 0])
    np.testing.assert_array_equal(without_noise(special), special)
